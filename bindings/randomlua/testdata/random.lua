local check = require "check"

check.case("moments match closed forms, to five standard errors", function()
  local n = 20000
  for name, case in pairs{
    uniform = {{min = 2, max = 8}, 5, 3},
    normal = {{mean = -1, sd = 3}, -1, 9},
    exponential = {{rate = 4}, 1 / 4, 1 / 16},
    gamma = {{shape = 3, rate = 2}, 3 / 2, 3 / 4},
    binomial = {{size = 40, p = 0.25}, 10, 7.5},
    integer = {{min = -2, max = 3}, 0.5, 35 / 12},
  } do
    local x = random.stream(1)[name](random.stream(1), n, case[1])
    check.equal(#x, n)
    check.within(stats.mean(x), case[2], 5 * math.sqrt(case[3] / n), name)
    check.near(stats.var(x), case[3], 5 * math.sqrt(8 / n), name)
  end
end)

check.case("a seed repeats, and leaves the script's stream alone", function()
  random.seed(5)
  local first = random.uniform(2)
  random.seed(5)
  check.equal(random.normal(3, {seed = 9}), random.stream(9):normal(3))
  check.equal({random.uniform(), random.uniform()}, first)
  math.randomseed(5)
  check.equal(random.uniform(2), first)
  check.equal(random.stream(9, 1):uniform() == random.stream(9, 2):uniform(), false)
end)

check.case("all six orders are equally likely", function()
  local stream, list, counts = random.stream(2), {"a", "b", "c"}, {}
  for _ = 1, 6000 do
    local order = table.concat(stream:shuffle(list))
    counts[order] = (counts[order] or 0) + 1
  end
  check.near(counts, {abc = 1000, acb = 1000, bac = 1000, bca = 1000, cab = 1000, cba = 1000}, 0.15)
  check.equal(list, {"a", "b", "c"})
end)

check.case("sampling", function()
  local all = random.sample({4, 5, 6, 7}, {seed = 1})
  table.sort(all)
  check.equal(all, {4, 5, 6, 7})
  check.equal(#random.sample({4, 5, 6}, 2), 2)
  check.near(stats.mean(random.sample({0, 1}, 10000, {replace = true, seed = 1})), 0.5, 0.05)
  check.equal(random.uniform(0), {})
end)

check.case("mistakes", function()
  check.raises("replace = true", function() random.sample({1, 2}, 3) end)
  check.raises("empty list", function() random.sample({}, 1, {replace = true}) end)
  check.raises("min (1) is above max (0)", function() random.integer{max = 0} end)
  check.raises("too wide", function() random.uniform{min = -1e308, max = 1e308} end)
  check.raises("random.normal([n], {mean = ..., sd = ..., seed = ...})", function() random.normal(0, 1) end)
  check.raises("'list[2]' must be any value, got nil", function() random.shuffle{1, nil, 3} end)
end)
