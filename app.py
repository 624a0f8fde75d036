"""The dashboard: `./run`, or `streamlit run app.py`."""

import streamlit as st

from vrptw_ui import server, shell

# Streamlit imports this file once to find the server, and then runs it for every page view.
if __name__ != "__main__":
    app = st.App(__file__, middleware=server.middleware(), lifespan=server.lifespan)
else:
    st.set_page_config(page_title="Route planner", page_icon="🚚", layout="wide")
    page = st.navigation(
        [
            st.Page("pages/plan.py", title="Plan", icon=":material/route:", default=True),
            st.Page("pages/orders.py", title="Orders", icon=":material/inventory_2:"),
            st.Page("pages/fleet.py", title="Fleet", icon=":material/local_shipping:"),
            st.Page("pages/travel.py", title="Travel", icon=":material/traffic:"),
            st.Page("pages/what_if.py", title="What-if", icon=":material/insights:"),
            st.Page("pages/today.py", title="Today", icon=":material/today:"),
            st.Page("pages/solver_lab.py", title="Solver lab", icon=":material/science:"),
        ],
        position="top",
    )
    shell.run(page.run)
