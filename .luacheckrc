std = "lua51"
max_line_length = 140
exclude_files = {"dist/"}

-- Hasten's modules are globals. A misspelt field is an error when the script runs.
read_globals = {
  "censor", "design", "dist", "help", "lifedata", "likelihood", "plot",
  "random", "report", "sampler", "stats", "stress", "study",
  math = {other_fields = true},
}
