local check = require "check"

local function draw(logdensity, start, bounds)
  return sampler.metropolis{logdensity = logdensity, start = start, bounds = bounds, iterations = 5000, seed = 1}
end

check.case("densities without a smooth mode", function()
  check.near(draw(function(p) return p.x < 0 and -math.huge or -p.x end, {x = 1}).mean.x, 1, 0.05)
  check.near(draw(function(p) return -p.x ^ 4 end, {x = 0}).sd.x, 0.581368, 0.02)
  check.near(draw(function(p) return p.x ^ 2 + p.y ^ 2 < 1e8 and 0 or -math.huge end, {x = 0, y = 0}).sd, {x = 5000, y = 5000}, 0.03)
  local far = draw(function(p) return -1000 * math.abs(p.x - 1e6) end, {x = 0})
  check.near(far.sd.x, math.sqrt(2) / 1000, 0.05)
  check.equal(far.warnings, {})
end)

check.case("every kind of bound", function()
  local post = draw(function(p) return p.below - p.above - math.log(p.share * (1 - p.share)) / 2 end,
    {below = 0, above = 3, share = 0.5, flat = 2.5}, {below = {-math.huge, 1}, above = {2, math.huge}, share = {0, 1}, flat = {2, 5}})
  check.within(post.mean, {below = 0, above = 3, share = 0.5, flat = 3.5}, 0.05)
  check.near(post.sd, {below = 1, above = 1, share = math.sqrt(1 / 8), flat = math.sqrt(9 / 12)}, 0.06)
end)

check.case("scales far from 1", function()
  local post = draw(function(p) return -((p.x - 3e-12) / 1e-13) ^ 2 / 2 - ((p.y - 1e20 * p.x) / 1e3) ^ 2 / 2 end, {x = 0, y = 0})
  check.near(post.sd, {x = 1e-13, y = 1e7}, 0.03)
end)

check.case("a Cauchy has its tails, but no mean", function()
  check.warns("mean of x", function()
    local post = draw(function(p) return -math.log(1 + p.x ^ 2) end, {x = 5})
    local tail = post:derive(function(p) return math.abs(p.x) > 10 end)
    check.within(tail.mean, 1 - 2 * math.atan(10) / math.pi, math.min(4 * tail.mcse, 0.02))
  end)
end)

check.case("modes", function()
  local function pair(apart) return function(p) return math.log(math.exp(-(p.x - apart) ^ 2 / 2) + math.exp(-(p.x + apart) ^ 2 / 2)) end end
  check.near(draw(pair(2), {x = 1}).sd.x, math.sqrt(5), 0.03)
  check.warns("at least 2 modes", function() draw(pair(20), {x = 1}) end)
end)

check.case("a density that cannot be traced", function()
  check.warns("cannot be traced", function()
    local weights = {1, 2, 5}
    local post = sampler.metropolis{start = {x = 1.5}, bounds = {x = {0, 3}}, iterations = 3000, seed = 1,
      logdensity = function(p) return math.log(weights[math.min(3, math.floor(p.x) + 1)]) end}
    check.near(post.mean.x, (0.5 + 3 + 12.5) / 8, 0.03)
  end)
end)

check.case("mistakes are named", function()
  check.warns("y goes to infinity", function() draw(function(p) return -p.x ^ 2 end, {x = 1, y = 1}) end)
  check.raises("no model", function() draw(function(p) return -p.x ^ 2 end, {x = 1}):mean_life() end)
  check.raises("not finite", function() draw(function() return -math.huge end, {x = 1}) end)
  check.raises("no parameter 'z'", function() draw(function(p) return p.z end, {x = 1}) end)
  check.raises("not in 'start'", function() draw(function(p) return -p.x end, {x = 1}, {y = {0, 1}}) end)
  check.raises("between 0 and 1", function() draw(function(p) return -p.x end, {x = 2}, {x = {0, 1}}) end)
end)
