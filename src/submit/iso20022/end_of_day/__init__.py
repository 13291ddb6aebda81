"""Read what a repository reports at the end of a day: breaks and warnings. Streamed, and by local name."""
