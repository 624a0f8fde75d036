"""The words for a vehicle's road profile: car, lorry, bicycle or foot."""

import re

from ....model.road_profile import Profile
from ..words import plain, says

_WORDS: dict[Profile, str] = {
    "car": (
        r"cars?|vans?|lcv|auto|automo\w+|coches?|turismo|carros?|furgo\w*|camioneta|camionnette"
        r"|carrinha|voiture|fourgon\w*|utilit\w+|pkw|(klein)?transporter|lieferwagen"
        r"|bestel(wagen|bus|auto)|motos?|motorcycles?|motorbikes?|motocicleta|motorrad"
    ),
    "lorry": (
        r"lorry|lorries|trucks?|hgv|lgv|artic|semi|trailer|tanker|camion(es|s)?|caminh(ao|oes)"
        r"|camiao|poids lourds?|pl|lkw|lastwagen|vrachtwagen|autocarro"
    ),
    "bicycle": (
        r"bicycles?|(e|cargo|push)?bikes?|cycle|cycling|cyclist|trike|tricycle|bicis?|biciclet+as?"
        r"|triciclo|velos?|\w*fahrrad|lastenrad|\w*fiets"
    ),
    "foot": (
        r"foot|walk|walking|walker|pedestrian|a pie|andando|caminando|peaton|a pe|pedestre"
        r"|a pied|marche|pieton|fuss|fussganger|te voet|lopend?|a piedi"
    ),
}


def profile_named(cell: str) -> Profile | None:
    """None if the cell names no profile, or several."""
    text = re.sub(r"\d+ ?foot", "", plain(cell)).replace("motor ", "motor")
    found = [profile for profile, words in _WORDS.items() if says(text, words)]
    if text in ("driving", "drive"):
        return "car"
    return found[0] if len(found) == 1 else None


def read_profile(cell: str) -> Profile:
    if (profile := profile_named(cell)) is None:
        raise ValueError("is not a known road profile; write car, lorry, bicycle or foot")
    return profile
