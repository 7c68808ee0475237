"""People and tools in the graph. The one order of all operations fixes their queues too."""
