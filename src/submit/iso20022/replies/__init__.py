"""Read what repositories send back, by local name, so that any prefix and any neighbouring version will do."""
