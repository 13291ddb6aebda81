"""From a reply's bytes to the states of reports: store it, find what it means, apply it."""
