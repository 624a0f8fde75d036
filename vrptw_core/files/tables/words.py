"""The words of headers and cells, in English, Spanish, Portuguese, French and German.
Dutch and Italian have the main words, and other languages those for a place and a weight.

Each entry is a regular expression for whole words, after `plain` has dropped case and accents.
"""

import re
import unicodedata
from functools import cache, lru_cache

_SPELLED_OUT = str.maketrans(
    {"ß": "ss", "#": " no ", **dict.fromkeys("✓✔✅☑", " yes "), **dict.fromkeys("✗✘✕❌☐", " no ")}
)


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """ "Ventana_Fin2 (HH:MM)" becomes "ventana fin 2 hh mm"."""
    text = unicodedata.normalize("NFKD", text.translate(_SPELLED_OUT))
    if not text.isascii():
        text = "".join(letter for letter in text if not unicodedata.combining(letter))
        text = unicodedata.normalize("NFC", text).replace("ł", "l").replace("ı", "i")
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z]|ID\b)|(?<=[A-Za-z]{2})(?=\d)", " ", text)
    return " ".join(re.findall(r"[^\W_]+", text.lower()))


def says(text: str, words: str) -> bool:
    return bool(_anywhere(words).search(text))


def is_just(cell: str, words: str) -> bool:
    return bool(_alone(words).fullmatch(plain(cell)))


@cache
def _anywhere(words: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{words})\b")


_alone = cache(re.compile)

LAT = (
    r"lat|latwgs|lati?t+[iu]+d\w*|breite\w*|geo ?lat|breedte\w*|szerokosc|sirka|enlem"
    r"|широта|\w*[纬緯]度|위도"
)
LON = (
    r"lon|lonwgs|lng|long|longitud\w*|lange|la?e?ngengrad|laenge|geo ?lon|lengte\w*|dlugosc"
    r"|delka|boylam"
    r"|долгота|довгота|\w*[经經経]度|경도"
)
POINT = (
    r"coord\w*|koord\w*|gps|latlon\w*|latlng|geo\w*|location|ubicacion|posi[ct]ion|localizacao"
    r"|\w*waypoint|wkt|standort|locatie"
)
ADDRESS = (
    r"\w*add?ress?(e|en|es)?|addr|direccion?|domicilio|endereco|morada|\w*anschrift|indirizzo"
    r"|street|calle|\w*strasse|rua|rue|straat\w*|ulic[ae]|logradouro|адрес\w*|\w*地址|住所|주소"
)
STREET = (
    r"street|st|road|rd|avenue|ave?|avda|lane|ln|drive|dr|way|row|close|court|boulevard|blvd|square"
    r"|calle|c|avenida|plaza|paseo|camino|carrer|carretera|ctra|carrera|rua|praca|travessa|rue"
    r"|chemin|allee|place|via|viale|piazza|corso|\w*(strasse|str|weg|platz|gasse|straat|laan|gracht"
    r"|plein|gatan|vagen|vej|gade|veien|katu)|ul|ulica|utca|cad|caddesi|sokak|ул|улица|\w*[路街]\w*"
)
HOUSE_NUMBER = (
    r"(house|street|building|door|civic) ?(no|nr|num|number)|\w*h[au]u?i?s ?(nr|nummer)|hnr|civico"
    r"|portal|(no|num|numero) (de )?(via|voie|rue|calle|porta|exterior)|(nr|numer) domu"
)
POSTCODE = (
    r"zip\w*|post ?(al )?code|postalcode|(codigo|code|cod|c) postal|postal|plz|postleitzahl|cp|c p"
    r"|cep|cap|kod pocztowy|psc|postnr|postnummer"
)
CITY = (
    r"city|town|locality|suburb|municipality|ciudad|poblacion|localidad|municipio?|cidade|localidade"
    r"|ville|commune|ort|stadt|(wohn|liefer|post)ort|localita|\w*plaats|gemeente|citta|comune|miasto|miejscowosc|mesto|город"
)
STATE = r"state|province|county|provincia|bundesland|uf"
COUNTRY = r"country|pais|pays|land|paese|nazione"
PRODUCT = (
    r"items?|lineitem|products?|productos?|produtos?|produits?|produkt\w*|articles?|articulos?"
    r"|artikel\w*|material\w*|sku|variants?|variation|listing|line|linea|ean|barcode"
)
ID = (
    r"id|ids|code|codigo|cod|ref|referenc\w*|referenz|no|nr|num|n|\w*number|numero|\w*nummer"
    r"|identifi\w*|orderid|albaran|номер|numer|\w+nr|\w*[编单]号"
)
ORDER = (
    r"order\w*|ordine|zamowieni\w*|sales record|pedido|orden|encomenda|commande|auftrag\w*"
    r"|bestell\w*|job|stop|parada|shipment"
)
NAME = (
    r"\w*name|nombre|nome|nom|raz(on|ao) social|label|bezeichnung|naam|nazwa|nazev"
    r"|ragione sociale|rotulo|название|\w*名称"
)
CUSTOMER = (
    r"customer|client|cliente|kunde|recipient|destinatari\w*|destinataire"
    r"|empfanger|store|station|estacion|tienda|klant|klient|consignee|клиент|客户"
)
NOTES = (
    r"notes?|notas?|comment\w*|coment\w*|observa\w*|obs|remar\w*|bemerkung\w*"
    r"|notiz\w*|hinweis\w*|instru\w*|kommentar\w*|opmerking\w*|uwagi"
)
TYPE = r"type|tipo|typ|kind|art"
DEPOT = (
    r"depots?|depositos?|almacen\w*|armazem|warehouses?|lager"
    r"|entrepots?|hub|base|plants?|plantas?|home"
)
VEHICLE = (
    r"vehicles?|vehiculos?|veiculos?|viaturas?|vehicules?|fahrzeug\w*|trucks?"
    r"|vans?|camion\w*|fleet|flota|frota|flotte|voertuig\w*|veicol[oi]|lorry|lkw|furgon\w*"
)
PLATE = (
    r"plates?|matricula|placa|patente|\w*kennzeichen|immat\w*|kenteken|targa|registration"
    r"|reg|rego|vrn"
)
DRIVER = (
    r"drivers?|conductor(es|a)?|chofer|repartidor|motoristas?|chauffeurs?|conducteur"
    r"|fahrer\w*|autista"
)
ROUTE = rf"{VEHICLE}|route|ruta|rota|tour|tournee|driver|conductor|motorista|chauffeur|fahrer"
CURRENT = r"current|today|existing|assigned|actual|asignad[oa]|atual|actuel\w*|aktuell\w*"
GROUPING = (
    r"zon[ea]|area|district|distrito|batch|lot|group|category|class|sector|branch|trip|level|floor"
)
SEQUENCE = (
    r"seq|sequen\w*|secuencia|reihenfolge|(stop|visit) order"
    r"|orden de (visita|parada)|ordre de passage"
)
POSITION = rf"{SEQUENCE}|stop|parada|position|posicion|orden"

WINDOW = (
    r"tw|windows?|ventanas?|franjas?|janelas?|fenetres?|creneaux?|plages?|\w*fenster\w*|slots?"
    r"|horarios?|horaires?|turno|shift|schicht\w*|timewindow|timeslot|tijdv\w+|venster|fascia|orari[oi]?|periodo|period"
)
TIME = (
    r"time|times|hora|horas|heure|heures|\w*zeit|hours?|tiempo|tempo"
    r"|temps|hh|\w*tijd|ora"
)
DELIVERY = (
    r"deliver(y|ies)?|drop ?offs?|drop|entregas?|entregar|reparto|livraisons?|livrer|\w*lieferung"
    r"|levering|consegna"
)
OPENS = (
    r"(re)?opens?|opening|earliest|ready|apertura|abre|abertura|ouverture|o?e?ffn\w*"
    r"|fruh\w*|frueh\w*|plus tot|cedo|tempran\w*|twstart|early"
)
CLOSES = (
    r"(re)?closes?|closing|latest|due|deadline|cierre|cierra|fecho|fechamento|fermeture"
    r"|schlie\w*|schluss|spa?e?test\w*|limite|tard|twend|late"
)
START = (
    r"start\w*|from|begin\w*|inicio|inicial|ini|desde|debut|von|ab|\w*beginn|\w*anfang"
    r"|after|van|vanaf|dalle|inizio|od"
)
END = (
    r"end|ends|to|until|till|fin|final|fim|hasta|ate|bis|\w*ende|before|termino|finish|tot"
    r"|eind\w*|alle|fine"
)
SERVICE = (
    r"service\w*|servicio|servico|svc|dwell|unload\w*|descarga|dechargement|entlade\w*|handling"
    r"|atendimento|atencion|standzeit|stoppzeit|stoptime"
)
DURATION = r"duration|duracion|duracao|duree|\w*dauer"
AT_STOP = r"stop|site|parada|paragem|arret|place|visit\w*|customer|cliente"
DATE = r"date|fecha|data|\w*datum|day|dia|jour|tag|liefertag|dt|\w*termin"
PLACED = (
    r"placed|created|ordered|creacion|creado|criacao|creation|erstellt|bestelldatum"
    r"|purchase\w*|sale|added|(document|posting) date|auftragsdatum|belegdatum"
)

DEMAND = (
    r"demand\w*|quantity|qty|cantidad|quantidade|qtd\w*|quantite|qte|\w*menge|bedarf|nachfrage"
    r"|load|carga|charge|ladung|size|aantal|quantita|ilosc|mnozstvi|количество|数量|需求量"
)
# Things that are counted. They are the quantity only where nothing else is.
GOODS = (
    r"cases|kegs|bags|sacks|bottles|trays|cages|totes|rolls|drums|barrels|\w*containers?|bins|meals"
    r"|gallons|gal|colli|collo|kisten|kratten|sacos|botellas|bandejas|barriles|garrafas|caisses|bacs"
    r"|anzahl|amount|to (deliver|ship)|a (entregar|livrer|servir)|zu liefern"
)
LIQUIDS = (
    r"diesel|gas ?oil|gasoleo|petrol|gasolin[ae]|unleaded|sin plomo|super|kerosene|queroseno"
    r"|adblue|oil|fuel|benzin|gazole|milk|leche|water|agua"
)
PICKUP = (
    r"pick ?ups?|collect\w*|recogida\w*|recoleccion|coleta|recolha"
    r"|enlevement|ramassage|abhol\w*|returns|retiro|collecte|ophalen|afhaal\w*|ritiro|\w*rucknahme|retour\w*menge|empties"
)
CAPACITY = (
    r"capaci\w*|kapazit\w*|payload|nutzlast|cap|capac|zuladung|laadvermogen|portata"
    r"|(carga|charge) utile?|ladevolumen"
)
MONEY = (
    r"price|precio|preco|prix|preis|importe|value|valor|eur|usd"
    r"|costs?|coste|costo|custo|cout|\w*kosten|tax\w*|vat|iva|discount|subtotal|currency"
    r"|balance|paid|payment|refund\w*|\w*betrag|(waren|netto|brutto|auftrags)?wert|vlr"
    r"|debit|credit|montant|monto|cod amount|cash"
)
LOADING = r"load|loading|laden|lade(adresse|ort|stelle|zeit)|beladung|carga|chargement"
UNLOADING = r"unload\w*|entlad\w*|descarga|dechargement|lossen"
RETURN = r"return|retoure?|devolucion|devolucao"
# "Home" and "base" name a vehicle's depot, but in a type column "home" is a type of address.
DEPOT_ROW = DEPOT.removesuffix("|home")
PAUSE = r"break|descanso|pausa|pause|lunch|almuerzo|mittag\w*|closed|cerrado|fechado|geschlossen"

# Units of load: the words for each, what it measures, and its size in that measure's first unit.
LOAD_UNITS = {
    "kg": (r"kgs?|kilos?|kilogram\w*", "weight", 1.0),
    "t": (r"t|tons?|tonnes?|tonnen|toneladas?|tn", "weight", 1000.0),
    "g": (r"g|grams?|gramos|gramm", "weight", 0.001),
    "lb": (r"lbs?|pounds?", "weight", 0.45359237),
    "L": (r"l|lt|lts|litres?|liters?|litros?", "volume", 1.0),
    "m³": (r"m3|cbm|cubic met\w*", "volume", 1000.0),
    "pallets": (r"pall?ett?[es]*n?|pales?", "pallets", 1.0),
    "parcels": (
        r"parcels?|packages?|paquetes?|bultos?|pacotes?|colis|pakete?|volumes",
        "parcels",
        1.0,
    ),
    "boxes": (r"box|boxes|cajas?|caixas?|cartons?|kartons?|crates?", "boxes", 1.0),
    "units": (r"units?|unidades|uds?|unites?|pieces?|pcs|stuck|stk|items", "units", 1.0),
    "weight": (
        r"weight|peso|poids|\w*gewicht|mass|waga|hmotnost|vaha|vikt|v[aæe]e?[gk]t|paino|suly|agirlik|вес|масса|вага|βαρος|\w*重量|무게|중량",
        "weight",
        None,
    ),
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

YES = r"1|x|y|s|j|yes|true|si|sim|oui|ja|verdadero|verdadeiro|vrai|wahr"
NO = r"0|n|no|false|nao|non|nein|nee|falso|faux|falsch"
IN_SERVICE = (
    r"avail\w*|activ[eoa]|ativ[oa]|actif|aktiv|actief|attivo|dispon\w*|verfugbar|beschikbaar|enabled"
    r"|(in|en) (servi\w+|use|uso)|operati\w+|ok|ready|einsatzbereit|on|working|libre|alta"
    r"|inzetbaar|assigned|idle|spare|in transit|en ruta"
)
OUT_OF_SERVICE = (
    r"(un|in)(avail\w*|activ[eoa]|ativ[oa]|actif|aktiv|dispon\w*|operati\w+)"
    r"|(not|no|nao|non|nicht|niet) \w+"
    r"|out|off|disabled|archived|maint\w*|manten\w*|manut\w*|repa\w+|workshop|shop|garage|taller|oficina"
    r"|werkstatt|wartung|defekt|broken|averi\w*|panne|hors|fuera|ausser|baja|sold|vendid[oa]|retired"
    r"|decommissioned|scrapped|immobilise|reserved|vor|sick|holiday|vacation|vacaciones|leave|urlaub|krank"
)
UNLIMITED = r"unlimited|any|ilimitad[oa]s?|illimite|unbegrenzt"
CANCELLED = r"cancel\w*|anulad[oa]|annule\w*|storniert|geannuleerd|refunded|voided|failed"
_SUM = (
    r"(sub ?)?total\w*|totaux|totais|totaal|sum|suma|soma|somme|\w*summe|gesamt\w*|razem"
    r"|итого|[合总]计"
)
AVERAGE = r"average|mean|promedio|mittelwert"
TOTAL = rf"(grand )?({_SUM})( \w+){{0,3}}|(\w+ ){{1,2}}total|{AVERAGE}"
NOTHING = r"|n a|na|none|null|nil|n d|s d"
PRIORITIES = {
    4: r"urgent\w*|critical|critica|dringend|highest|very high|rush|asap",
    3: r"high|hi|express|alta|alto|haute|elevee|hoch|hoog",
    2: r"normal\w*|medium|media|medio|moyenne|mittel|standard|med|regular",
    1: r"low|economy|baja|bajo|baixa|basse|faible|niedrig|lowest|lo|laag|bassa",
}
MORNING = r"mornings?|mananas?|manha|matin|vormittags?|morgens|mattin[ao]|ochtend|am|a m"
AFTERNOON = r"afternoons?|tardes?|apres midi|nachmittags?|pomeriggio|middag|pm|p m"
EVENING = r"evenings?|soir|soiree|abends?|avond"
DAY_PARTS = {
    (480, 840): rf"(in the |por las? )?({MORNING})",
    (840, 1200): rf"(in the |por las? )?({AFTERNOON})",
    (480, 1200): r"either|both|amb[oa]s|indiferente|indifferent|les deux|beides?|egal|integral"
    rf"|(full )?day|daytime|dia|diurno|journee|tagsuber|({MORNING}) ({AFTERNOON})",
    (1080, 1320): rf"(in the )?({EVENING})",
}
ALL_HOURS = r"24 ?(h|hs|hrs?|hours?|horas|heures|std|stunden)( 24)?|24 (x )?7|24x7|h24|24 24"
ANY_TIME = (
    r"any|any ?time|all day|cualquiera?( hora)?|todo el dia|qualquer|ganztags|ganztagig"
    r"|jederzeit|open"
    r"|flexible|tb[cd]|rund um die uhr|hele dag|tutto il giorno|sin restriccion"
    rf"|no preference|dia todo|toute la journee|(open |abierto |ouvert )?({ALL_HOURS})"
)
CLOSED = r"closed|off|cerrado|fechado|encerrado|ferme|geschlossen|gesloten|chiuso|ruhetag"
# These two are matched against the original text of a cell, not its `plain` form.
BEFORE = r"before|by|until|antes de(?: las?)?|hasta(?: las?)?|avant|até|bis|vor|tot|<"
AFTER = r"after|from|desde(?: las?)?|a partir de(?: las?)?|después de las?|après|ab|nach|vanaf|>"
