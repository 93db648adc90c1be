"""Private. Finds balances and bounds. Every answer passes the checker before anyone sees it.

The solvers number everything, and use these words for it:

| Word     | Means                                                                                        |
|----------|----------------------------------------------------------------------------------------------|
| place    | A workplace, numbered across the floor. One that holds several operators has a place each    |
| piece    | A workpiece, numbered the same way                                                           |
| desk     | A station, named by one of its places                                                        |
| spot     | A position, and a place or a desk                                                            |
| aisle    | Neighbouring places with no workpiece between them. No operator works in two                 |
| flow     | How far downstream a workpiece is on its line, counted round the bend of a U                 |
| way      | One of a task's alternatives                                                                 |
| tool     | A kind of equipment, or the assistant                                                        |
| zone     | A together or apart list                                                                     |
| capacity | The cycle time, in the whole units of an `Instance`                                          |
| home     | Where a task is in the stored balance, which moves are counted from                          |
| post     | Where a worker is held                                                                       |
| plan     | A balance in these numbers                                                                   |

In loops, i and j are tasks, h is a line, q a position and w a place.
"""

from planner.solver import cpp_runtime

# Every import of OR-Tools or numba passes through here first, in whichever process.
cpp_runtime.load()
