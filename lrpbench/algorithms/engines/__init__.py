"""Our search methods, which the algorithms of any problem may build on.

An engine knows no problem's instance type. It takes the arrays of `routing/location_routing.py`.
"""
