"""Choosing the depots and their sizes, by an estimate of the routes that trials correct."""
