"""The words that make a header a field, for each kind of table."""

from . import words as w
from .table import Role

# Each rule is a field and the groups of words that must all appear. The first match wins.
Rule = tuple[str, ...]

_MAX = r"max\w*|limit\w*|most|hochst\w*"
_PLACE: list[Rule] = [
    ("point", w.LAT, w.LON),
    ("lat", w.LAT),
    ("lon", w.LON),
    ("x", r"x|x ?coord\w*|easting"),
    ("y", r"y|y ?coord\w*|northing"),
    ("address", w.ADDRESS),
    ("point", w.POINT),
]
_HOURS: list[Rule] = [
    ("window_start", r"not before|no antes|no earlier|nicht vor|pas avant|nao antes"),
    (
        "window_end",
        r"not after|no later|no despues|nicht nach|pas apres|(deliver\w*|arrive|due) by",
    ),
    ("window", f"{w.START}|{w.OPENS}", f"{w.END}|{w.CLOSES}"),
    ("window", r"opening hours|offnungszeiten|oeffnungszeiten"),
    ("window_end", w.CLOSES),
    ("window_start", w.OPENS),
    ("window_end", w.END),
    ("window_start", w.START),
    ("window_start", f"{w.WINDOW}|hora|heure", r"de|min|minima"),
    ("window_end", f"{w.WINDOW}|hora|heure", r"a|max|maxima"),
    ("window", w.WINDOW),
]
_DEPOT: list[Rule] = [
    ("turnaround_min", r"turnaround|reload\w*|recarga"),
    ("unload_rate", r"unload\w*|descarga", r"rate|ritmo|caudal"),
    ("min_daily_intake", r"intake"),
]
_IDENTITY: list[Rule] = [("name", w.NAME), ("id", w.ID)]
_ORDERS: list[Rule] = [
    ("", r"e ?mail|phone|tel|telefon\w*|telephone|movil|fax|zip|postal|postcode|plz|unnamed"),
    ("", w.MONEY),
    ("", r"charges?|fees?", r"delivery|service|shipping|extra|total"),
    ("", w.PAUSE),
    (
        "load_unit",
        r"^(uom|unit|unidad|einheit|unite|(weight|qty|quantity) (unit|uom)|unit of \w+)$",
    ),
    ("notes", w.NOTES),
    ("", w.SEQUENCE),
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
    ("placed", w.PLACED),
    ("placed", r"^(order date|fecha( del?)? pedido|data( do)? pedido|date( de)? commande)$"),
    ("date", r"date|fecha|data|datum", r"delivery|entrega|livraison|service|servicio"),
    ("", w.SERVICE, rf"{w.TYPE}|level|nivel|area|code"),
    ("", r"travel|driving|viaje|transit|distance|distancia|km"),
    *_HOURS,
    ("service_min", f"{w.SERVICE}|{w.DURATION}"),
    ("service_min", r"time|tiempo|tempo|temps|zeit|minutes|minutos|min", w.AT_STOP),
    ("service_min", r"time|tiempo|tempo|temps", r"carga|load\w*|chargement"),
    ("date", w.DATE),
    ("window", r"(delivery|preferred) times?|hora( de)? entrega|lieferzeit"),
    ("pickup", w.PICKUP),
    ("demand", w.DEMAND),
    ("demand", "|".join(w.LOAD_UNITS[unit][0] for unit in w.LOAD_UNITS if len(unit) > 1)),
    ("demand", r"litres?|liters?|litros?|tons|tonnes|toneladas"),
    ("type", w.TYPE),
    *_IDENTITY,
    ("id", rf"^({w.ORDER})$"),
    ("name", w.CUSTOMER),
]
_HOUR, _COST = r"hours?|h|horas?|heures?|stunden?", rf"{w.MONEY}|per|rate"
_VEHICLES: list[Rule] = [
    ("", r"speed|velocidad\w*|vitesse|\w*geschwindigkeit|km h|kmh|mph"),
    ("", r"tare?|tara|empty|kerb|curb|gross|leer\w*|gesamtgewicht|vide|mma|gvw"),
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
    ("returns", r"returns?|regresa|vuelve|retorna|retour|ruckkehr"),
    ("skills", r"skills?|habilidad\w*|competen\w*|fahigkeit\w*"),
    ("capacity", w.CAPACITY),
    ("capacity", "|".join(w.LOAD_UNITS[unit][0] for unit in w.LOAD_UNITS if len(unit) > 1)),
    ("capacity", _MAX, w.DEMAND),
    ("window_start", r"available|disponible", w.START),
    ("window_end", r"available|disponible", w.END),
    ("count", r"count|amount|available|quantity|qty|cantidad|quantidade|quantite|anzahl|vehicles"),
    ("count", r"(number|numero|nombre|no|n) (of|de) \w+"),
    *_PLACE,
    ("depot", w.DEPOT),
    *_HOURS,
    ("id", rf"{w.ID}|{w.NAME}|{w.VEHICLE}|{w.TYPE}|matricula|plate|kennzeichen"),
]
RULES: dict[Role, list[Rule]] = {
    "orders": _ORDERS,
    "vehicles": _VEHICLES,
    "depots": [*_DEPOT, *_PLACE, *_HOURS, *_IDENTITY, ("name", w.DEPOT)],
}
