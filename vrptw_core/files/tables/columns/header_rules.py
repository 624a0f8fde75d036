"""The words by which a header proposes a field, for each kind of table."""

from .. import words as w
from ..table import Role
from .common_rules import ANY_UNIT, HOURS, MAXIMUM, NEVER_USED, PHONE, PLACE, Rule, without
from .vehicle_rules import VEHICLES

_ADDRESS: list[Rule] = [
    ("postcode", w.POSTCODE, without(r"(add?ress?e?|direccion|anschrift)$")),
    (
        "house_number",
        w.HOUSE_NUMBER,
        without(r"(strasse|straat|street|calle|rue) (und|en|and|y|et|h\w+)"),
    ),
    ("city", w.CITY, without(w.ID)),
    ("country", w.COUNTRY),
    ("state", f"{w.STATE}|^st$"),
    ("street_type", r"^(tipo|type) (de )?(la )?(via|voie)$"),
    ("address_2", w.ADDRESS, r"(?<!1 )[2-5]|extra|complement\w*|additional"),
    (
        "address_2",
        r"apartment|apt|suite|flat|piso|complemento|adresszusatz|toevoeging|p ?o box"
        r"|^unit( no| number)?$",
    ),
    ("id", w.ADDRESS, r"id|code"),
    ("", w.ADDRESS, rf"{w.TYPE}|verified|status"),
    ("name", w.ADDRESS, r"(first|last|full|company|contact) ?name"),
    ("address", w.ADDRESS),
    ("address", r"^((nombre|nom) (de )?(la )?)?(via|vial|voie)$"),
    ("", w.POINT, rf"{w.TYPE}|status"),
    ("name", w.POINT, w.NAME),
    ("id", w.POINT, w.ID),
    ("point", w.POINT),
    ("address", r"location|ubicacion|localizacao|standort|locatie"),
]
_DEPOT: list[Rule] = [
    ("turnaround_min", r"turnaround|reload\w*|recarga"),
    ("unload_rate", r"unload\w*|descarga", r"rate|ritmo|caudal"),
    ("min_daily_intake", r"intake"),
]
_IDENTITY: list[Rule] = [("name", w.NAME), ("id", w.ID)]
_MINUTES = rf"{w.TIME}|{w.DURATION}|mins?|minut\w+"
_ORDERS: list[Rule] = [
    ("phone", PHONE, without(f"{w.DRIVER}|fax")),
    ("", PHONE),
    *NEVER_USED,
    ("skip_cost", r"^(prize|(skip|drop|unserved) penalty)$"),
    (
        "skip_cost",
        rf"{w.MONEY}|fee|penalty|penalizacion|tarifa",
        r"skip\w*|courier|outsourc\w*|subcontra\w*|unserved|mensajer\w*|externaliza\w*|omitir"
        r"|no (servir|entregar)",
    ),
    (
        "preferred_vehicle",
        r"prefer\w*|usual|regular|habitual|favou?rit\w*",
        f"{w.VEHICLE}|{w.DRIVER}",
        without(f"{w.NOTES}|{w.TIME}|{w.CAPACITY}|size"),
    ),
    (
        "max_ride_min",
        r"ride|transit|on ?board|a bordo|trayecto|viaje",
        MAXIMUM,
        without("days|dias"),
    ),
    ("max_ride_min", r"(in|en)( the| el)? (vehicle|vehiculo)", MAXIMUM, _MINUTES),
    ("parking_min", r"parking|park|aparca\w*|estaciona\w*", f"{_MINUTES}|^parking$"),
    (
        "splittable",
        r"split|splitt?able|divisible|dividir|fraccionable|partial deliver\w+|entregas? parcial\w*",
    ),
    ("", w.MONEY),
    ("", r"charges?|fees?", r"delivery|service|shipping|extra|total"),
    ("", w.PAUSE),
    (
        "load_unit",
        r"^(uom|unit|unidad|einheit|unite|(weight|qty|quantity) (unit|uom)|unit of \w+)$",
    ),
    (
        "id",
        r"^(delivery note|note de livraison|lieferschein|nota de entrega)( \w+)?$",
        f"{w.ID}|lieferschein",
    ),
    ("notes", w.NOTES),
    ("id", rf"^({w.PRODUCT}) (id|ref\w*)$"),
    (
        "",
        w.PRODUCT,
        rf"{w.NAME}|{w.ID}|{w.TYPE}|\w*nr|title|descr\w*|status|requires",
        without("address|of|de"),
    ),
    ("", r"stock|inventory", without("(to|from) \\w+")),
    ("", r"status|method|metodo|carrier|coupon|transaction"),
    (
        "",
        r"updated?|modified|birth\w*|cancel\w*|fulfilled|completed|expir\w*|registered",
        rf"{w.DATE}|{w.TIME}|at|on|last",
    ),
    ("", w.SEQUENCE),
    ("window_start", r"^van$"),  # Dutch for "from"
    ("", w.CURRENT, w.ROUTE),
    ("", rf"^({w.ROUTE})( ({w.ID}|{w.NAME}))?$"),
    ("is_depot", rf"(is|es|e|est|ist) ({w.DEPOT})|^({w.DEPOT})$"),
    ("max_vehicle_capacity", MAXIMUM, f"{w.VEHICLE}|{w.CAPACITY}"),
    ("allowed_vehicles", r"allowed|permitid\w*|autorise\w*|erlaubt\w*"),
    ("pinned_windows", r"pinned"),
    ("visits", r"^(visits|visitas|visites|besuche|frequency|frecuencia|frequencia|frequence)$"),
    ("release", r"release\w*|liberacion|freigabe\w*"),
    ("priority", r"prio|priori\w*"),
    ("skills", r"skills?|habilidad\w*|competen\w*|fahigkeit\w*|requires|requisitos"),
    ("region", r"^(region|regiao)$"),
    *_DEPOT,
    *PLACE,
    *_ADDRESS,
    ("placed", w.PLACED),
    (
        "placed",
        r"^(order date|fecha( del?)? pedido|data( do)? pedido|date( de( la)?)? commande"
        r"|orderdatum|besteldatum)$",
    ),
    ("date", r"date|fecha|data|datum", r"delivery|entrega|livraison|service|servicio"),
    ("type", w.SERVICE, w.TYPE),
    ("", w.SERVICE, rf"{w.TYPE}|level|nivel|area|code"),
    ("", r"travel|driving|viaje|transit|distance|distancia|km"),
    ("service_min", rf"^({w.TIME}) to ({w.SERVICE}|serve)"),
    *HOURS,
    ("service_min", f"{w.SERVICE}|{w.DURATION}"),
    ("service_min", r"time|tiempo|tempo|temps|zeit|minutes|minutos|min", w.AT_STOP),
    ("service_min", r"time|tiempo|tempo|temps", r"carga|load\w*|chargement"),
    ("date", w.DATE),
    ("window", r"(delivery|preferred) times?|hora( de)? entrega|lieferzeit"),
    ("is_pickup", w.PICKUP),
    ("is_pickup", rf"^(is )?({w.RETURN})$"),
    ("type", w.PICKUP, f"{w.DELIVERY}|{w.TYPE}"),
    ("is_pickup", rf"^is ({w.DELIVERY})$"),
    ("pickup", w.PICKUP),
    ("load_unit", r"units?|unidad|uom|um|me|\w*einheit|unite"),
    ("demand", w.DEMAND),
    ("demand", ANY_UNIT),
    ("demand", r"litres?|liters?|litros?|tons|tonnes|toneladas"),
    ("type", rf"{w.TYPE}|activity|actividad|operation|operacion|action|direction|soort|del col"),
    (
        "last_name",
        r"(last|family|sur|nach|achter) ?na+me?|apellidos?|sobrenome|cognome",
        without("first|nombre|vorname"),
    ),
    *_IDENTITY,
    ("id", rf"^({w.ORDER})$"),
    ("name", w.CUSTOMER),
    ("name", r"alias|^((ship|deliver) to|destination|destino)$"),
    (
        "name",
        r"company|empresa|firma|societe|bedrijf\w*|shop|business|title|titulo|contact"
        r"|ship to party",
    ),
]
RULES: dict[Role, list[Rule]] = {
    "orders": _ORDERS,
    "vehicles": VEHICLES,
    "depots": [
        ("", PHONE),
        *(*NEVER_USED, *_DEPOT, *PLACE, *_ADDRESS, *HOURS, *_IDENTITY),
        ("name", w.DEPOT),
    ],
}
