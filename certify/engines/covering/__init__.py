"""List and cover: few parts are good enough to beat the best answer, so list them, and cover.

| Module | Job |
|---|---|
| `search` | The entry: gives each method its turn |
| `progress`, `climbing` | Offers answers and raises bounds; chooses the caps to refute |
| `windows` | The entry for one weight, where bounds take the released form |
| `starts`, `greedy` | Answers only: as patterns, and a part at a time |
| `diving`, `mending` | Answers only: by rounding, and a few parts at a time |
| `trees`, `checking` | A proof by parts, here or on workers; what checking it will cost |
| `branching`, `branches` | The choice of a step, and the cases that it leaves |
| `mixtures`, `master`, `sources` | The linear program that suggests prices |
| `listing`, `halves`, `knapsacks` | The parts that fit: by meeting in the middle, or by a table |
| `covers`, `lists` | The plain search for a cover, in a list as sets of bits |
| `cases`, `prices`, `parts` | What is left once parts are taken; filters; parts in arrays |
| `puzzle`, `rows` | A question at one cap, in whole numbers |

A proof names no part, so whatever decides which parts fit follows docs/format/splits.md exactly.
"""
