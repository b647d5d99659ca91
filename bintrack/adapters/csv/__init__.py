"""Tables of points, as we write them and as people save them."""
