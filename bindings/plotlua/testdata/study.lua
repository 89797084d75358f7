local check = require "check"
local drawn = dofile "testdata/lib/drawn.lua"

local model = likelihood.model{family = dist.exponential}
local results = study.run{
  grid = {size = {"small", "large"}, n = {20, 10}}, reps = 40, seed = 1, methods = {mle = study.mle{}},
  setup = function(cell) return {model = model, truth = {rate = cell.size == "small" and 1 or 5}, plan = {units = cell.n}} end,
}

check.case("points are the measures in order of x, and bars 1.96 Monte Carlo errors", function()
  local figure = results:plot{measures = {"bias", "mse"}, where = {size = "large"}}
  local summary = results:summary{size = "large", n = 10}
  local points = drawn(figure, {panel = 2, kind = "points"})
  check.equal({points.x, points.y[1]}, {{10, 20}, summary.mse})
  check.near(drawn(figure, {panel = 1, kind = "errorbars"}).upper[1], summary.bias + 1.959964 * summary.bias_mcse, 1e-6)
end)

check.case("other keys make lines, and names can go along the axis", function()
  check.equal(drawn(results:plot(), {kind = "points", label = "mle, small"}).y[2], results:summary{size = "small", n = 20}.mse)
  check.equal(drawn(results:plot{x = "size"}, {kind = "points", label = "mle, n = 10"}).y[2], results:summary{size = "large", n = 10}.mse)
  check.raises("x must be one of size, n, method, parameter", function() results:plot{x = "units"} end)
end)
