"""The words of headers and cells, in English, Spanish, Portuguese, French and German.

Each entry is a regular expression for whole words, after `plain` has dropped case and accents.
"""

import re
import unicodedata
from functools import lru_cache


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """ "Ventana_Fin2 (HH:MM)" becomes "ventana fin 2 hh mm"."""
    text = unicodedata.normalize("NFKD", text.replace("ß", "ss").replace("#", " no "))
    text = "".join(letter for letter in text if not unicodedata.combining(letter))
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z]|ID\b)|(?<=[A-Za-z]{2})(?=\d)", " ", text)
    return " ".join(re.findall(r"[^\W_]+", text.lower()))


def says(text: str, words: str) -> bool:
    return bool(re.search(rf"\b(?:{words})\b", text))


def is_just(cell: str, words: str) -> bool:
    return bool(re.fullmatch(words, plain(cell)))


LAT = r"lat|latitud\w*|breite\w*|geo ?lat"
LON = r"lon|lng|long|longitud\w*|lange|la?e?ngengrad|laenge|geo ?lon"
POINT = r"coord\w*|koord\w*|gps|latlon\w*|latlng|geo\w*|location|ubicacion|posi[ct]ion|localizacao"
ADDRESS = (
    r"\w*add?ress\w*|addr|direccion|domicilio|endereco|morada"
    r"|anschrift|street|calle|strasse|rua|rue"
)
ID = (
    r"id|ids|code|codigo|cod|ref|referenc\w*|referenz|no|nr|num|n|\w*number|numero|\w*nummer"
    r"|identifi\w*|orderid|albaran"
)
ORDER = r"order|pedido|orden|encomenda|commande|auftrag\w*|bestell\w*|job|stop|parada|shipment"
NAME = r"\w*name|nombre|nome|nom|razon social|label|bezeichnung"
CUSTOMER = (
    r"customer|client|cliente|kunde|recipient|destinatari\w*|destinataire"
    r"|empfanger|store|station|estacion|tienda"
)
NOTES = (
    r"notes?|notas?|comment\w*|coment\w*|observa\w*|obs|remar\w*|bemerkung\w*"
    r"|notiz\w*|hinweis\w*|instru\w*|kommentar\w*"
)
TYPE = r"type|tipo|typ|kind|art"
DEPOT = (
    r"depots?|depositos?|almacen\w*|armazem|warehouses?|lager"
    r"|entrepots?|hub|base|plants?|plantas?|home"
)
VEHICLE = (
    r"vehicles?|vehiculos?|veiculos?|viaturas?|vehicules?|fahrzeug\w*|trucks?"
    r"|vans?|camion\w*|fleet|flota|frota|flotte"
)
ROUTE = rf"{VEHICLE}|route|ruta|rota|tour|tournee|driver|conductor|motorista|chauffeur|fahrer"
CURRENT = r"current|today|existing|assigned|actual|asignad[oa]|atual|actuel\w*|aktuell\w*"
SEQUENCE = (
    r"seq|sequen\w*|secuencia|reihenfolge|(stop|visit) order"
    r"|orden de (visita|parada)|ordre de passage"
)

WINDOW = (
    r"tw|windows?|ventanas?|franjas?|janelas?|fenetres?|creneaux?|plages?|\w*fenster\w*|slots?"
    r"|horarios?|horaires?|turno|shift|schicht\w*|timewindow|timeslot"
)
TIME = (
    r"time|times|hora|horas|heure|heures|\w*zeit|hours?|tiempo|tempo"
    r"|temps|hh|arrival|delivery|entrega|livraison"
)
OPENS = (
    r"opens?|opening|earliest|ready|apertura|abre|abertura|ouverture|o?e?ffn\w*"
    r"|fruh\w*|frueh\w*|tot|cedo|tempran\w*|twstart|early"
)
CLOSES = (
    r"closes?|closing|latest|due|deadline|cierre|cierra|fecho|fechamento|fermeture"
    r"|schlie\w*|schluss|spa?e?test\w*|limite|tard|twend|late"
)
START = r"start\w*|from|begin\w*|inicio|inicial|ini|desde|debut|von|ab|\w*beginn|\w*anfang|after"
END = r"end|ends|to|until|till|fin|final|fim|hasta|ate|bis|\w*ende|before|termino"
SERVICE = (
    r"service\w*|servicio|servico|svc|dwell|unload\w*|descarga|dechargement|entlade\w*|handling"
    r"|atendimento|atencion|standzeit|stoppzeit|stoptime"
)
DURATION = r"duration|duracion|duracao|duree|\w*dauer"
AT_STOP = r"stop|site|parada|paragem|arret|place|visit\w*|customer|cliente"
DATE = r"date|fecha|data|\w*datum|day|dia|jour|tag|liefertag"
PLACED = r"placed|created|ordered|creacion|creado|criacao|creation|erstellt|bestelldatum"

DEMAND = (
    r"demand\w*|quantity|qty|cantidad|quantidade|qtd\w*|quantite|qte|\w*menge|bedarf|nachfrage"
    r"|load|carga|charge|ladung|size"
)
PICKUP = (
    r"pick ?ups?|collect\w*|recogida\w*|recoleccion|coleta|recolha"
    r"|enlevement|ramassage|abhol\w*|returns"
)
CAPACITY = r"capaci\w*|kapazit\w*|payload|nutzlast|cap"
MONEY = (
    r"price|precio|preco|prix|preis|importe|value|valor|eur|usd"
    r"|costs?|coste|costo|custo|cout|\w*kosten"
)
RETURN = r"return|retoure?|devolucion|devolucao"
# "Home" and "base" name a vehicle's depot, but in a column of types they are kinds of address.
DEPOT_ROW = DEPOT.removesuffix("|home")
PAUSE = r"break|descanso|pausa|pause|lunch|almuerzo|mittag\w*|closed|cerrado|fechado|geschlossen"

# Units of load: the words for each, what it measures, and its size in that measure's first unit.
LOAD_UNITS = {
    "kg": (r"kgs?|kilos?|kilogram\w*", "weight", 1.0),
    "t": (r"t|tons?|tonnes?|tonnen|toneladas?|tn", "weight", 1000.0),
    "g": (r"g|grams?|gramos", "weight", 0.001),
    "lb": (r"lbs?|pounds?", "weight", 0.45359237),
    "L": (r"l|lt|lts|litres?|liters?|litros?", "volume", 1.0),
    "m³": (r"m3|cbm|cubic met\w*", "volume", 1000.0),
    "pallets": (r"pall?ett?[es]*n?|pales?", "pallets", 1.0),
    "parcels": (r"parcels?|packages?|paquetes?|bultos?|pacotes?|colis|pakete?", "parcels", 1.0),
    "boxes": (r"box|boxes|cajas?|caixas?|cartons?|kartons?|crates?", "boxes", 1.0),
    "units": (r"units?|unidades|uds?|unites?|pieces?|pcs|stuck|stk|items", "units", 1.0),
    "weight": (r"weight|peso|poids|\w*gewicht|mass", "weight", None),
    "volume": (r"vol|\w*volum\w*", "volume", None),
}
TIME_UNITS = {
    "seconds": r"s|secs?|seconds?|seg|segundos?|secondes?|sek|sekunden",
    "minutes": r"m|mins?|minutes?|minutos?|minuten",
    "hours": r"h|hrs?|hours?|horas|heures|std|stunden",
}
KM_IN = {"km": 1, "metres": 0.001, "miles": 1.609344, "100 km": 100}
DISTANCE_UNITS = {
    "100 km": r"100 ?km",
    "km": r"km|kilomet\w*",
    "metres": r"m|met(re|er|ro)s?",
    "miles": r"mi|miles?|millas?",
}

YES = r"1|x|y|yes|true|si|sim|oui|ja|verdadero|verdadeiro|vrai|wahr"
NO = r"0|n|no|false|nao|non|nein|falso|faux|falsch"
TOTAL = r"(grand |sub ?)?(total\w*|totaux|totais|sum|suma|soma|somme|\w*summe|gesamt\w*)( \w+){0,3}"
NOTHING = r"|n a|na|none|null|nil|n d|s d"
PRIORITIES = {
    4: r"urgent\w*|critical|critica|dringend",
    3: r"high|alta|alto|haute|elevee|hoch",
    2: r"normal\w*|medium|media|medio|moyenne|mittel|standard",
    1: r"low|baja|bajo|baixa|basse|faible|niedrig",
}
DAY_PARTS = {
    (480, 840): r"(in the |por la )?(morning|manana|manha|matin|vormittags?|morgens|am|a m)",
    (840, 1200): r"(in the |por la )?(afternoon|tarde|apres midi|nachmittags?|pm|p m)",
    (480, 1200): r"either|both|amb[oa]s|indiferente|indifferent|les deux|beides?|egal",
}
ANY_TIME = r"any|any ?time|all day|cualquiera?|todo el dia|qualquer|ganztags|jederzeit|open|24 ?h"
