"""What all benchmarks share: running programs, known answers, figures and reports."""
