"""Reports to XML and back; envelopes, signatures and replies."""
