"""Take in what another system has reported, as history. Nothing is sent."""
