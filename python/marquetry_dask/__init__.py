"""Sends the runs of a Marquetry study to a Dask cluster.

`marquetry … --cluster ADDRESS` starts `python -m marquetry_dask` and talks to it. Nothing here looks inside a task.
"""
