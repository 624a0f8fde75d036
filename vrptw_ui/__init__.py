"""Widgets, session state and background jobs. Only this package imports Streamlit."""
