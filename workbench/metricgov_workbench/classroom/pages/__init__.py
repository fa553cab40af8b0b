"""One module for each page. `respond` takes the rest of the address and a gesture."""
