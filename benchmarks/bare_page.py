"""The floor for the browser benchmarks: a slider and some trivial charts, with nothing else."""

import plotly.graph_objects as go
import streamlit as st

st.title("Bare page")
value = st.slider("Value", 0, 1000, 5)
for k in range(int(st.query_params.get("charts", 1))):
    st.plotly_chart(go.Figure(go.Scatter(y=[0, value, k])), key=f"chart{k}")
