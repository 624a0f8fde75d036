"""The words by which a header proposes a field, for each kind of table."""

from .. import words as w
from ..table import Role
from ..values.weekdays import WEEKDAY

# Each rule is a field and the groups of words that must all appear. Earlier matches are likelier.
# The field "" marks a header as something else, and no later rule applies.
Rule = tuple[str, ...]


def _without(words: str) -> str:
    """A group that holds if none of these words appear."""
    return rf"^(?!.*\b(?:{words})\b).+"


_MAX = r"max\w*|limit\w*|most|hochst\w*"
_ANY_UNIT = "|".join(w.LOAD_UNITS[unit][0] for unit in w.LOAD_UNITS if len(unit) > 1)
_PHONE = r"\w*phone|tel|telf|tfno|tlf|telefo\w*|movil|mobile?|celular|whatsapp"
_NEVER_USED: list[Rule] = [
    ("", r"e ?mail|fax|url|website|ip|vin"),
    ("", r"cm|inch(es)?|altitude?|elevation|accuracy"),
    ("", r"mm", _without(r"h|hh|ss|dd")),
]
_PLACE: list[Rule] = [
    ("point", w.LAT, w.LON),
    ("lat", w.LAT),
    ("lon", w.LON),
    ("x", r"x|x ?coord\w*|coordx|utmx|eastings?|^(e|east|este)$|rechtswert|ostwert"),
    ("y", r"y|y ?coord\w*|coordy|utmy|northings?|^(n|north|norte)$|hochwert|nordwert"),
]
_ADDRESS: list[Rule] = [
    ("postcode", w.POSTCODE, _without(r"(add?ress?e?|direccion|anschrift)$")),
    (
        "house_number",
        w.HOUSE_NUMBER,
        _without(r"(strasse|straat|street|calle|rue) (und|en|and|y|et|h\w+)"),
    ),
    ("city", w.CITY, _without(w.ID)),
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
_HOURS: list[Rule] = [
    ("window_start", r"not before|no antes|no earlier|nicht vor|pas avant|nao antes"),
    (
        "window_end",
        r"not after|no later|no despues|nicht nach|pas apres|(deliver\w*|arrive|due) by",
    ),
    ("window", f"{w.START}|{w.OPENS}", f"{w.END}|{w.CLOSES}"),
    (
        "window",
        r"(opening|business|working|store|operating) (hours|times)|o?e?ffnungszeiten"
        r"|openingstijden",
    ),
    ("window_end", w.CLOSES),
    ("window_start", w.OPENS),
    ("window_end", w.END),
    ("window_start", w.START),
    ("window_start", f"{w.WINDOW}|hora|heure", r"de|da|min|minima"),
    ("window_end", f"{w.WINDOW}|hora|heure", r"a|max|maxima"),
    ("window", f"{w.WINDOW}|{WEEKDAY}|hours"),
    ("window", rf"^({w.MORNING}|{w.AFTERNOON}|{w.EVENING})$"),
]
_DEPOT: list[Rule] = [
    ("turnaround_min", r"turnaround|reload\w*|recarga"),
    ("unload_rate", r"unload\w*|descarga", r"rate|ritmo|caudal"),
    ("min_daily_intake", r"intake"),
]
_IDENTITY: list[Rule] = [("name", w.NAME), ("id", w.ID)]
_MINUTES = rf"{w.TIME}|{w.DURATION}|mins?|minut\w+"
_ORDERS: list[Rule] = [
    ("phone", _PHONE, _without(f"{w.DRIVER}|fax")),
    ("", _PHONE),
    *_NEVER_USED,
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
        _without(f"{w.NOTES}|{w.TIME}|{w.CAPACITY}|size"),
    ),
    ("max_ride_min", r"ride|transit|on ?board|a bordo|trayecto|viaje", _MAX, _without("days|dias")),
    ("max_ride_min", r"(in|en)( the| el)? (vehicle|vehiculo)", _MAX, _MINUTES),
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
        _without("address|of|de"),
    ),
    ("", r"stock|inventory", _without("(to|from) \\w+")),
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
    ("max_vehicle_capacity", _MAX, f"{w.VEHICLE}|{w.CAPACITY}"),
    ("allowed_vehicles", r"allowed|permitid\w*|autorise\w*|erlaubt\w*"),
    ("pinned_windows", r"pinned"),
    ("visits", r"^(visits|visitas|visites|besuche|frequency|frecuencia|frequencia|frequence)$"),
    ("release", r"release\w*|liberacion|freigabe\w*"),
    ("priority", r"prio|priori\w*"),
    ("skills", r"skills?|habilidad\w*|competen\w*|fahigkeit\w*|requires|requisitos"),
    ("region", r"^(region|regiao)$"),
    *_DEPOT,
    *_PLACE,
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
    *_HOURS,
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
    ("demand", _ANY_UNIT),
    ("demand", r"litres?|liters?|litros?|tons|tonnes|toneladas"),
    ("type", rf"{w.TYPE}|activity|actividad|operation|operacion|action|direction|soort|del col"),
    (
        "last_name",
        r"(last|family|sur|nach|achter) ?na+me?|apellidos?|sobrenome|cognome",
        _without("first|nombre|vorname"),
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
_HOUR, _COST = r"hours?|h|horas?|heures?|stunden?", rf"{w.MONEY}|per|rate"
_STATE = rf"{w.IN_SERVICE}|{w.OUT_OF_SERVICE}|status|state|estado|situacao|statut|etat|zustand"
_DRIVING = r"driving|drive|conduccion|conducir|conduite|lenkzeit"
_OVERTIME = r"over ?time|horas? extra\w*|uberstunden?"
_TANK = r"compartments?|compartim\w+|tanks?|tanques?|cisternas?|kammern?"
_VEHICLES: list[Rule] = [
    ("", _PHONE),
    *_NEVER_USED,
    ("speed_factor", r"speed|velocidad", r"factor|multiplier|relative|relativa"),
    ("compartments", _TANK, _without(f"fuel|combustible|{w.ID}|count")),
    ("preloaded", r"pre ?loaded|precargad[oa]|(already|starts?) loaded|(ya|sale) cargad[oa]"),
    ("per_overtime_hour", _OVERTIME, rf"{_COST}|pay|premium|tarifa|recargo", _without("factor")),
    ("overtime_after_min", _OVERTIME, r"after|threshold|beyond|tras|despues|a partir|desde"),
    ("", _OVERTIME),
    ("driving_break_after_min", _DRIVING, r"continuous|continua|ininterrumpida|non ?stop"),
    (
        "driving_break_after_min",
        f"{w.PAUSE}|rest",
        r"after|every|before|without|between|cada|tras|antes|sin",
        rf"{_DRIVING}|every|cada|h|hours|horas",
    ),
    ("driving_break_minutes", f"{w.PAUSE}|rest", _DRIVING),
    ("names", r"^((vehicle|driver) )?names$|^nombres$"),
    (
        "",
        r"engine|motor|battery|cilindr\w*|hubraum|fuel tank|lease|insurance|odometer|year"
        r"|seats?|towing",
    ),
    ("", r"speed|velocidad\w*|vitesse|\w*geschwindigkeit|km h|kmh|mph"),
    (
        "",
        r"tare?|tara|empty|kerb|curb|gross|leer\w*|gesamtgewicht|vide|mma|gvwr?|gvm|ptac|pbt|zgg|mam",
    ),
    ("pump_rate", r"pump\w*|bombeo|caudal"),
    ("per_waiting_hour", _COST, r"wait\w*|espera|attente|warte\w*"),
    ("per_driving_hour", _COST, r"driv\w*|conduccion|conduite|fahrzeit"),
    ("per_working_hour", _COST, _HOUR),
    ("per_km", _COST, r"km|kilomet\w*|distance|miles?"),
    ("per_trip", _COST, r"trip|viaje|viagem|tournee|tour"),
    ("per_stop", _COST, r"stop|parada|paragem|arret|stopp"),
    ("per_vehicle", _COST, rf"fixed|fijo|fixo|fixe|fix|day|dia|{w.VEHICLE}"),
    ("per_vehicle", r"fixkosten"),
    ("break_earliest", w.PAUSE, f"{w.START}|{w.OPENS}"),
    ("break_latest", w.PAUSE, f"{w.END}|{w.CLOSES}"),
    ("break_min", w.PAUSE),
    ("max_km", _MAX, r"km|distanc\w*|strecke|miles|mileage"),
    ("max_stops", r"stops|paradas|paragens|arrets|stopps"),
    ("max_trips", r"trips|viajes|viagens|tournees|touren"),
    ("max_working_min", _MAX, rf"work\w*|jornada|trabajo|travail|arbeit\w*|{w.DURATION}|{w.TIME}"),
    ("max_working_min", r"working time|shift length|arbeitszeit|hours per day"),
    ("returns", r"returns?|regresa|vuelve|retorna|retour|ruckkehr"),
    ("skills", r"skills?|habilidad\w*|competen\w*|fahigkeit\w*"),
    ("load_unit", r"units?|unidad|uom|\w*einheit|unite"),
    ("capacity", w.CAPACITY),
    ("capacity", _ANY_UNIT),
    ("capacity", _MAX, w.DEMAND),
    ("window_start", r"available|disponible", w.START),
    ("window_end", r"available|disponible", w.END),
    (
        "available",
        rf"^(({_STATE}|{w.VEHICLE}|{w.DRIVER}|is|in|of|de|del|service|today|hoy|heute) ?)+$",
        _STATE,
    ),
    ("count", r"count|amount|available|quantity|qty|cantidad|quantidade|quantite|anzahl|vehicles"),
    ("count", r"^(nombre|nb|aantal)$"),
    ("window_start", r"prise de service|depart\w*|salida|saida|abfahrt|vertrek"),
    ("count", r"(number|numero|nombre|no|n) (of|de) \w+"),
    *_PLACE,
    ("point", w.POINT),
    ("", f"{w.ADDRESS}|{w.POSTCODE}|{w.CITY}"),
    ("depot", w.DEPOT),
    *_HOURS,
    ("driver", rf"{w.DRIVER}|operator", _without("licen[cs]e|id|no|code")),
    ("id", rf"{w.ID}|{w.NAME}|{w.VEHICLE}|{w.TYPE}|{w.PLATE}|model\w*|unit"),
]
RULES: dict[Role, list[Rule]] = {
    "orders": _ORDERS,
    "vehicles": _VEHICLES,
    "depots": [
        ("", _PHONE),
        *(*_NEVER_USED, *_DEPOT, *_PLACE, *_ADDRESS, *_HOURS, *_IDENTITY),
        ("name", w.DEPOT),
    ],
}
