"""Routes, places and costs on a Folium map that works offline, or on an x-y plot."""

from .folium_map import cost_map, places_map, plan_map
from .plane import cost_plot, plane_plot
from .shading import shading_of

__all__ = ["cost_map", "cost_plot", "places_map", "plan_map", "plane_plot", "shading_of"]
