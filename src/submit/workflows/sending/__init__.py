"""From a vetted row to a delivered file: intake, order, routing, batching, packaging, transfer and recovery."""
