"""Routes and places on a Folium map that draws with no network, or on a plain plot."""

from .globe import places_map, plan_map
from .plane import plane_plot

__all__ = ["places_map", "plan_map", "plane_plot"]
