"""The classroom page. `server.py` guards it, and `pages/` builds every view in Python."""
