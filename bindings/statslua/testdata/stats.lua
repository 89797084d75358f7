-- Small cases worked by hand, unsorted and tied on purpose. stdlib/stats holds the comparisons with R.
local check = require "check"
local x = {3, 1, 4, 1, 5}

check.case("centre and spread", function()
  check.equal({stats.sum(x), stats.min(x), stats.max(x), stats.median(x)}, {14, 1, 5, 3})
  check.near({stats.mean(x), stats.var(x), stats.sd(x)}, {2.8, 3.2, math.sqrt(3.2)}, 1e-15)
  check.equal(stats.sum{}, 0)
  check.equal(stats.median{1, 2, math.huge}, 2)
end)

check.case("quantiles keep the shape of p, and leave x alone", function()
  check.near(stats.quantile(x, 0.9), 4.6, 1e-15)
  check.equal(stats.quantile(x, {1, 0, 0.375}), {5, 1, 2})
  check.equal(x, {3, 1, 4, 1, 5})
end)

check.case("summary", function()
  local s = stats.summary(x)
  check.equal({s.n, s.min, s.q1, s.median, s.q3, s.max}, {5, 1, 1, 3, 4, 5})
  check.near(s, {mean = 2.8, sd = math.sqrt(3.2)}, 1e-15)
  check.contains(tostring(s), "2.8")
end)

check.case("ranks and shares", function()
  check.equal(stats.rank(x), {3, 1.5, 4, 1.5, 5})
  check.equal(stats.ecdf(x, {0, 1, 3.5, 5}), {0, 0.4, 0.6, 1})
end)

check.case("pairs", function()
  check.near(stats.cov({1, 2, 3}, {1, 3, 2}), 0.5, 1e-15)
  check.near(stats.cor({1, 2, 3}, {1, 3, 2}), 0.5, 1e-15)
  check.near(stats.acf{1, 2, 3, 4}, {0.25, -0.3, -0.45}, 1e-12)
  check.equal(#stats.acf(x, {lags = 2}), 2)
end)

check.case("histogram and density", function()
  check.equal(stats.histogram({0, 1, 5, 6, 10}, {bins = 2}), {{lower = 0, upper = 5, count = 3}, {lower = 5, upper = 10, count = 2}})
  local d = stats.density({-1, 1}, {bandwidth = 1, points = 513})
  check.within(d.x[257], 0, 1e-12)
  check.near(d.y[257], math.exp(-0.5) / math.sqrt(2 * math.pi), 1e-3)
end)

check.case("no NaN in silence", function()
  check.raises("needs at least 1", function() stats.mean{} end)
  check.raises("needs at least 2", function() stats.sd{1} end)
  check.raises("'x[2]' must be a finite number, got nan", function() stats.mean{1, 0 / 0} end)
  check.raises("'p[2]' must be a number from 0 to 1, got 95", function() stats.quantile(x, {0.05, 95}) end)
  check.raises("x has 5 values and y has 2", function() stats.cor(x, {1, 2}) end)
  check.raises("are equal", function() stats.cor({1, 2}, {3, 3}) end)
  check.raises("are equal", function() stats.acf{3, 3} end)
end)
