"""The words by which a header proposes a field of a vehicle."""

from .. import words as w
from .common_rules import ANY_UNIT, HOURS, MAXIMUM, NEVER_USED, PHONE, PLACE, Rule, without

_HOUR, _COST = r"hours?|h|horas?|heures?|stunden?", rf"{w.MONEY}|per|rate"
_STATE = rf"{w.IN_SERVICE}|{w.OUT_OF_SERVICE}|status|state|estado|situacao|statut|etat|zustand"
_DRIVING = r"driving|drive|conduccion|conducir|conduite|lenkzeit"
_OVERTIME = r"over ?time|horas? extra\w*|uberstunden?"
_TANK = r"compartments?|compartim\w+|tanks?|tanques?|cisternas?|kammern?"
_HEIGHT = r"height|altura|alto|hauteur|(gesamt|fahrzeug|aussen)?hoe?he|hoogte|altezza|galibo"
_WEIGHT = rf"{w.LOAD_UNITS['weight'][0]}|masa|massa|masse"
_GROSS_WEIGHT = r"gvwr?|gvm|mgw|mam|mma|pma|ptac|pbt|zgg|zgm|gesamt(gewicht|masse)"
_GROSS = r"gross|brut|brutt?o|laden|authori[sz]ed|autoriza\w+|autorise\w*|zulassig\w*|complessiva"
_LOAD = rf"{w.CAPACITY}|cargo|(?<!en )(load|carga|charge)"
_NOT_THE_VEHICLE = without(rf"{_LOAD}|axles?|train|combin\w+|trailer|towing")
_CONSUMPTION = r"consum\w*|conso|consommation|\w*verbrauch|verbruik|fuel (use|economy|efficiency)"
_CO2 = r"(kg|g)?co 2e?|emission factor"

VEHICLES: list[Rule] = [
    ("", PHONE),
    ("profile", r"profiles?|profilo?|perfil|profiel|^(mode|modo|verkehrsmittel)$"),
    ("profile", r"mode|modo|medio|meio|moyen", r"travel|transport\w*|routing|viaje|deplacement"),
    ("height_m", _HEIGHT),
    ("", _HEIGHT),
    ("weight_t", _GROSS_WEIGHT, _NOT_THE_VEHICLE),
    ("weight_t", _GROSS, _WEIGHT, _NOT_THE_VEHICLE),
    ("", _GROSS, _WEIGHT, without(_LOAD)),
    ("co2_kg_per_l", _CO2, without(w.MONEY)),
    ("", _CO2, without(w.MONEY)),
    ("fuel_l_per_100km", rf"{_CONSUMPTION}|mpg|kmpl|km (per )?l", without(w.MONEY)),
    ("fuel_l_per_100km", r"(l|lit(re|er|ro)s?) ?(per )?100( ?km)?", without(w.MONEY)),
    ("", _CONSUMPTION, without(w.MONEY)),
    *NEVER_USED,
    ("speed_factor", r"speed|velocidad", r"factor|multiplier|relative|relativa"),
    ("compartments", _TANK, without(f"fuel|combustible|{w.ID}|count")),
    ("preloaded", r"pre ?loaded|precargad[oa]|(already|starts?) loaded|(ya|sale) cargad[oa]"),
    ("per_overtime_hour", _OVERTIME, rf"{_COST}|pay|premium|tarifa|recargo", without("factor")),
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
        rf"tare?|tara|empty|unladen|kerb|curb|gross|leer\w*|vide|{_GROSS_WEIGHT}",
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
    ("max_km", MAXIMUM, r"km|distanc\w*|strecke|miles|mileage"),
    ("max_stops", r"stops|paradas|paragens|arrets|stopps"),
    ("max_trips", r"trips|viajes|viagens|tournees|touren"),
    (
        "max_working_min",
        MAXIMUM,
        rf"work\w*|jornada|trabajo|travail|arbeit\w*|{w.DURATION}|{w.TIME}",
    ),
    ("max_working_min", r"working time|shift length|arbeitszeit|hours per day"),
    ("returns", r"returns?|regresa|vuelve|retorna|retour|ruckkehr"),
    ("skills", r"skills?|habilidad\w*|competen\w*|fahigkeit\w*"),
    ("load_unit", r"units?|unidad|uom|\w*einheit|unite"),
    ("capacity", w.CAPACITY),
    ("capacity", ANY_UNIT),
    ("capacity", MAXIMUM, w.DEMAND),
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
    *PLACE,
    ("point", w.POINT),
    ("", f"{w.ADDRESS}|{w.POSTCODE}|{w.CITY}"),
    ("depot", w.DEPOT),
    *HOURS,
    ("driver", rf"{w.DRIVER}|operator", without("licen[cs]e|id|no|code")),
    ("id", rf"{w.ID}|{w.NAME}|{w.VEHICLE}|{w.TYPE}|{w.PLATE}|model\w*|unit"),
]
