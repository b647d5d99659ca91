"""KML in any of its namespaces, and KMZ."""
