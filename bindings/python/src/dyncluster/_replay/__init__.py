"""`dyncluster replay`: the library on a table of points. Nothing here is public."""
