local check = require "check"
local exp, log = math.exp, math.log

local function define(kind, formula, options)
  local all = {parameters = {"a", "b"}, [kind] = formula}
  for name, value in pairs(options or {}) do all[name] = value end
  return dist.define(all)
end

local function same(mine, theirs, times, tolerance)
  for _, curve in ipairs{"logsf", "logcdf", "logpdf", "hazard"} do
    check.near(mine[curve](mine, times), theirs[curve](theirs, times), tolerance)
  end
  check.near(mine:quantile{1e-4, 0.5, 0.9999}, theirs:quantile{1e-4, 0.5, 0.9999}, tolerance)
end

local burr = dist.burr{shape1 = 3, shape2 = 1.5, scale = 1}
local forms = {
  cdf = function(t, p) return 1 - (1 + t ^ p.b) ^ -p.a end,
  sf = function(t, p) return 1 / (1 + t ^ p.b) ^ p.a end,
  logsf = function(t, p) return -p.a * log(1 + t ^ p.b) end,
  cumhazard = function(t, p) return p.a * log(1 + t ^ p.b) end,
  hazard = function(t, p) return p.a * p.b * t ^ (p.b - 1) / (1 + t ^ p.b) end,
  pdf = function(t, p) return p.a * p.b * t ^ (p.b - 1) * (1 + t ^ p.b) ^ (-p.a - 1) end,
}
for kind, formula in pairs(forms) do
  check.case("both tails of Burr XII from its " .. kind, function()
    local life = define(kind, formula){a = 3, b = 1.5}
    same(life, burr, {1e-30, 1e-5, 1, 1e4, 1e30}, 1e-12)
    check.near(life:mean(), burr:mean(), 1e-9)
  end)

  check.case("Burr XII from a " .. kind .. " that cannot be traced", function()
    local family
    check.warns("math.floor has no derivative", function()
      family = define(kind, function(t, p) return formula(t + 0 * math.floor(t), p) end)
    end)
    same(family{a = 3, b = 1.5}, burr, {0.01, 1, 8}, 1e-7)
  end)
end

check.case("tails that are a difference of nearly equal numbers as written", function()
  local wide = {1e-12, 1e-3, 1, 30, 2000}
  same(define("cdf", function(t, p) local x = (t / p.b) ^ p.a return x / (1 + x) end){a = 8, b = 2},
    dist.loglogistic{shape = 8, scale = 2}, wide, 1e-12)
  same(define("cdf", function(t, p) return (1 - exp(-p.b * t)) ^ p.a end){a = 3, b = 2},
    dist.generalized_exponential{shape = 3, rate = 2}, wide, 1e-11)
  same(define("cdf", function(t, p) return (1 + math.erf((log(t) - p.a) / p.b / math.sqrt(2))) / 2 end){a = 1, b = 0.5},
    dist.lognormal{mu = 1, sigma = 0.5}, wide, 1e-11)
  same(define("cdf", function(t, p) return math.pgamma(p.b * t, p.a) end){a = 2.5, b = 2}, dist.gamma{shape = 2.5, rate = 2}, wide, 1e-12)
  -- Marshall and Olkin's exponential has the odds of failure expm1(b t) / a.
  local extended = define("cdf", function(t, p) local s = exp(-p.b * t) return (1 - s) / (1 - (1 - p.a) * s) end){a = 4, b = 1}
  check.near(extended:logsf{1e-20, 2000}, {-0.25e-20, log(4) - 2000}, 1e-13)
  check.near(extended:logcdf{1e-20, 50}, {log(0.25e-20), -4 * exp(-50)}, 1e-13)
  -- No algebra saves this one, so its density is integrated.
  local arc = define("cdf", function(t, p) return 2 / math.pi * math.atan((t / p.b) ^ p.a) end){a = 2, b = 1}
  check.near(arc:sf(1e10), 2 / math.pi * 1e-20, 1e-9)
end)

check.case("densities and hazards, with and without an antiderivative", function()
  local wide = {1e-3, 1, 30, 500}
  same(define("pdf", function(t, p) return p.b ^ p.a * t ^ (p.a - 1) * exp(-p.b * t) / math.gamma(p.a) end){a = 2.5, b = 2},
    dist.gamma{shape = 2.5, rate = 2}, wide, 1e-11)
  same(dist.define{parameters = "a", pdf = function(t, p) return p.a ^ 2 / (1 + p.a) * (1 + t) * exp(-p.a * t) end}{a = 0.7},
    dist.lindley{theta = 0.7}, wide, 1e-10)
  same(define("pdf", function(t, p) return math.dnorm((log(t) - p.a) / p.b) / (p.b * t) end){a = 1, b = 0.5},
    dist.lognormal{mu = 1, sigma = 0.5}, wide, 1e-11)
  local function wald(t, p) return math.sqrt(p.b / (2 * math.pi * t ^ 3)) * exp(-p.b * (t - p.a) ^ 2 / (2 * p.a ^ 2 * t)) end
  same(define("pdf", wald){a = 2, b = 1}, dist.inverse_gaussian{mean = 2, shape = 1}, {0.01, 1, 30, 500}, 1e-9)
  local modified = define("hazard", function(t, p) return (p.a + p.b * t) * t ^ (p.a - 1) * exp(p.b * t) end){a = 0.6, b = 0.3}
  check.near(modified:cumhazard{1e-9, 20}, {1e-9 ^ 0.6 * exp(0.3e-9), 20 ^ 0.6 * exp(6)}, 1e-11)
end)

check.case("comparisons are traced, without a note", function()
  check.equal(check.warnings(function()
    local steps = define("hazard", function(t, p)
      if t < 1 then return p.a elseif t <= 3 then return p.b * t end
      return 5
    end){a = 0.5, b = 2}
    check.near(steps:cumhazard{0.5, 2, 4}, {0.25, 3.5, 13.5}, 1e-14)
    local pareto = define("pdf", function(t, p) return t > p.b and p.a * p.b ^ p.a / t ^ (p.a + 1) or 0 end){a = 3, b = 2}
    check.near(pareto:sf{1, 4}, {1, 1 / 8}, 1e-14)
    check.near(pareto:mean(), 3, 1e-9)
    local beta = define("pdf", function(t, p)
      if t >= 1 then return 0 end
      return t ^ (p.a - 1) * (1 - t) ^ (p.b - 1) / math.beta(p.a, p.b)
    end)
    same(beta{a = 1.5, b = 2.5}, dist.beta{shape1 = 1.5, shape2 = 2.5}, {0.01, 0.5, 0.99}, 1e-8)
    local late = define("sf", function(t, p) return exp(-math.max(t - p.b, 0) ^ p.a) end){a = 2, b = 1}
    check.near({late:pdf(0.5), late:pdf(2), late:quantile(0.5)}, {0, 2 / exp(1), 1 + math.sqrt(log(2))}, 1e-13)
  end), "")
end)

check.case("heavy tails and distant scales are accepted", function()
  check.near(define("cdf", function(t, p) return 0.5 + math.atan(log(t / p.a) / p.b) / math.pi end){a = 3, b = 2}:median(), 3, 1e-12)
  check.near(define("sf", function(t, p) return (1 + log(1 + t / p.a)) ^ -p.b end){a = 1, b = 1}:median(), exp(1) - 1, 1e-12)
  check.near(define("pdf", function(t, p) return p.a / p.b * (1 + t / p.b) ^ (-p.a - 1) end,
    {start = {a = 0.01}}){a = 0.01, b = 1}:median(), 2 ^ 100, 1e-10)
  check.near(define("pdf", function(t, p) return p.a / p.b * (t / p.b) ^ (p.a - 1) * exp(-(t / p.b) ^ p.a) end,
    {start = {a = 300, b = 1e6}}){a = 2, b = 1}:sf(1), exp(-1), 1e-12)
end)

check.case("what is no distribution is refused, with the point", function()
  for message, case in pairs{
    ["falls from 0.905637 at t = 2.181"] = {"cdf", function(t, p) return (1 - exp(-p.a * t)) * (1 - 0.3 * exp(-4 * (t - 3) ^ 2)) end},
    ["the sf rises"] = {"sf", function(t, p) return 1 - exp(-p.a * t) end},
    ["does not start at 0: it is 0.5"] = {"cdf", function(t, p) return 1 - exp(-p.a * t) / 2 end},
    ["does not reach 1: it is 0.9 at"] = {"cdf", function(t, p) return 0.9 * (1 - exp(-p.a * t)) end},
    ["at t = 1.197, but must be from 0 to 1"] = {"cdf", function(t, p) return t / p.a end},
    ["at t = 0.9418, but cannot be negative"] = {"hazard", function(t, p) return p.a - p.b * t end},
    ["integrates to only 1.185"] = {"hazard", function(t, p) return p.a * exp(-t) end},
    ["no finite integral from 0"] = {"hazard", function(t, p) return p.a / t end},
    ["the pdf integrates to 0.84366"] = {"pdf", function(t, p) return p.b * t ^ (p.a - 1) * exp(-p.b * t ^ p.a) end},
    ["the cdf jumps"] = {"cdf", function(t) return (t < 1 and 0.5 or 1) * (1 - exp(-t)) end},
    ["undefined at t = 0.9418; if lives have a limited range"] = {"sf", function(t, p) return exp(-(t - p.a) ^ p.b) end},
    ["undefined at t = 1.062"] = {"sf", function(t, p) return (1 - t ^ p.a) ^ p.b end},
    ["there is no parameter 'c'"] = {"sf", function(t, p) return exp(-p.c * t) end},
    ["is a 'return' missing?"] = {"sf", function() end},
    ["draws random numbers"] = {"sf", function(t) return exp(-t * math.random()) end},
  } do
    check.raises(message, function() define(case[1], case[2]) end)
  end
end)

check.case("mistakes in the options", function()
  check.raises("the formula is missing", function() dist.define{parameters = "a"} end)
  check.raises("both 'cdf' and 'sf'", function() define("cdf", forms.cdf, {sf = forms.sf}) end)
  check.raises("'acts_on' is 'c'", function() define("cdf", forms.cdf, {acts_on = "c"}) end)
  check.raises("'bounds' names 'c'", function() define("cdf", forms.cdf, {bounds = {c = {0, 1}}}) end)
  check.raises("leave no room", function() define("cdf", forms.cdf, {bounds = {a = {1, 0}}}) end)
  check.raises("a must be positive", function() define("cdf", forms.cdf, {start = {a = -1}}) end)
  check.raises("lists a twice", function() define("cdf", forms.cdf, {parameters = {"a", "a"}}) end)
end)
