"""The SimPy processes: a `paced` or an `unpaced` line, and the `supply` of kits to either.

On a paced line with sides, `colleagues` play the waits within a position.

Within one tick, things happen in this order:

1. Work ends, and a finished kit goes onto its shelf in the supermarket.
2. A train leaves, or unloads, so a kit that comes on the stroke of a cycle is in time.
3. The line moves, and releases one kit order per served station.
4. Stations take their kits. A train that waited for room in a rack unloads after that.
"""
