module dyncluster

go 1.21
