"""ESMA's validation rules for EMIR reports, in the order of its table. Those that need history are in `history`."""
