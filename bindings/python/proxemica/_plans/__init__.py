"""Importers of drawings, models, pictures and maps.

Only `request` and `sandbox` run in the caller's process. The rest runs in `worker`, a process of
its own, and so may import shapely and the libraries of the formats freely.
"""
