# The folder `results` was written by the first release. It must go on opening, so never write it again.
files: [models/*.cnf]
script: |
  count
  load other.cnf
  count
grid: {method: [hash, exact]}
options: {epsilon: 0.5, fresh: on}
timeout: 60
