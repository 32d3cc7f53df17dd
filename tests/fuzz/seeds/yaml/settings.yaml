epsilon: &e 0.8
base: &base {a: *e, "b\u00e9": [1, ~, 'x']}
runs:
  - <<: [*base, {c: !!str d}]
    text: |
      two
      lines
  - ? key
    : value
