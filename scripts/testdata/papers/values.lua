-- Runs every cell and figure of each paper's script with two replications, and holds what it prints against
-- values that were found without Hasten: fits and quadrature in R and mpmath, closed forms, and the papers themselves.
local check = require "check"

local function run(name, figures, reps)
  local folder = check.scratch("")
  local script = assert(loadfile("papers/" .. name .. ".lua"))
  local text = check.output(function() script("--full", "--reps", reps or "2", "--figures", folder) end)
  for _, suffix in ipairs(figures) do
    local file = assert(io.open(("%s/%s%s.svg"):format(folder, name, suffix)))
    check.contains(file:read("*a"), "</svg>")
    file:close()
  end
  return text
end

-- The numbers on the rest of the first line that starts with a pattern, after a heading.
local function row(text, heading, start)
  local from = assert(text:find(heading, 1, true), heading .. " is not printed")
  local numbers = {}
  for word in assert(text:match("\n *" .. start .. " +([^\n]*)", from), start .. " is not printed"):gmatch("%S+") do
    numbers[#numbers + 1] = tonumber(word)
  end
  return numbers
end

local function begins(got, want, tolerance, label) check.near({unpack(got, 1, #want)}, want, tolerance, label) end

local function lines(text, pattern) return select(2, text:gsub("\n *" .. pattern, "")) end

check.case("Weibull", function()
  local text = run("weibull_trv", {"_1-2", "_3-6", "_7", "_8"})
  for name, want in pairs{
    rate_1 = {0.64491, 0.69735, 0.34949, 1.19005}, rate_2 = {0.80058, 0.86568, 0.44323, 1.44604},
    shape = {1.74985, 1.79200, 1.27988, 2.39241}, tamper = {0.29631, 0.32699, 0.16410, 0.53504},
  } do
    local got = row(text, "Table 5", "0.50000 +" .. name)
    check.within({got[1], got[3], got[4]}, {want[1], want[3], want[4]}, 1e-4, name)
    check.near(got[2], want[2], 0.012, name) -- the posterior mean, to four Monte Carlo errors
  end
  check.within(row(text, "Table 6", "0.65000 +tamper")[1], 0.33457, 1e-4)
  check.near({row(text, "Ratio tests", "equal shapes")[1], row(text, "Ratio tests", "no tampering")[1]}, {31.201, 19.066}, 1e-5)
  check.equal(lines(text, "%d+ +%d+ +tamper"), 24)
  begins(row(text, "Table 7", "1 +50 +40"), {0.5570732, 1.253549}, 5e-4)
  check.equal(lines(text, "all "), 20)
end)

check.case("power Rayleigh", function()
  local text = run("power_rayleigh_trv", {"_1", "_2", "_3", "_4"})
  for heading, estimates in pairs{ -- of the failures alone, and of all units
    ["Table 8"] = {lambda_1 = {6.00766, 6.22507}, lambda_2 = {6.50913, 6.74469}, gamma = {1.09797, 0.96185}, tamper = {0.57405, 0.95580}},
    ["Table 11"] = {lambda_1 = {29.6665, 25.70996}, lambda_2 = {36.3339, 31.48814}, gamma = {0.45177, 0.3992}, tamper = {0.09074, 0.2074}},
  } do
    for name, want in pairs(estimates) do begins(row(text, heading, name), want, 1e-4, heading .. " " .. name) end
  end
  check.within({row(text, "Table 7", "150")[6], row(text, "Table 7", "81")[6]}, {602.8644, 260.7185}, 2e-4)
  check.within({row(text, "Table 10", "25")[6], row(text, "Table 10", "18")[6]}, {423.9574, 296.2920}, 2e-4)
  check.equal(lines(text, "%d+ +0%.[69] +%d+ +tamper"), 3 * 32)
  -- Under Type-II censoring no coefficient of variation depends on the tampering, in which alone sets 1 and 2 differ.
  begins(row(text, "Table 5", "1 +40 +0.6 +25"), {unpack(row(text, "Table 5", "2 +40 +0.6 +25"), 1, 3)}, 1e-4)
end)

check.case("inverse Weibull", function()
  local text = run("inverse_weibull_constant", {""})
  check.near({row(text, "Fit", "alpha_1")[1], row(text, "Fit", "alpha_2")[1]}, {6.10843, 2.18283}, 1e-5)
  local a, b = row(text, "Derived", "a_1")[1], row(text, "Derived", "b_1")[1]
  check.near(math.exp((a + b / 493.15) / 6.10843), 2366.057, 1e-3) -- the scale of cause 1 at 220 C
  check.equal(lines(text, "0%.%d +%d+ +mle"), 9)
  check.equal(lines(text, "0%.5 +%S+ +BCI"), 6)
end)

check.case("Lindley", function()
  local text = run("lindley_constant", {"_1", "_2"})
  for heading, want in pairs{["Example 1"] = {2.04377e-4, 8.91289e-5, 3.184487}, ["Example 2"] = {0.0157478, 0.0165382, 2.207741}} do
    check.near({row(text, heading, "theta_1")[1], row(text, heading, "theta_2")[1], row(text, heading, "factor")[1]}, want, 1e-5, heading)
  end
  begins(row(text, "The best levels", "2 +D"), {1, 2.83802}, 1e-3)
  check.equal(lines(text, "%d+ +%d +factor"), 3 * 8)
end)

check.case("several steps", function()
  local text = run("multi_step_trv", {"_1"}, "10000")
  local three = row(text, "A Weibull life", "3")
  begins(three, {0.7527963, 0.5823932, 0.3941330}, 1e-6)
  check.within(three[5], 0.5823932, 4 * three[6])
  check.equal(lines(text, "exponential +%d +true +true +false +true"), 2)
  check.contains(text, "{1, 2, 3, 4, 5, 5.5, 6, 6.5}")
  local t1, t2 = 0.5 + 0.1 / 0.4, 0.5 + 0.3 / 0.7
  check.near(row(text, "Marshall-Olkin", "0.6 +0.8")[1], math.exp(-t1 - 2 * t2 - 0.5 * math.max(t1, t2)), 5e-4)
end)

check.case("a wrong argument is refused", function()
  for _, name in ipairs{"weibull_trv", "power_rayleigh_trv", "inverse_weibull_constant", "lindley_constant", "multi_step_trv"} do
    local script = assert(loadfile("papers/" .. name .. ".lua"))
    check.raises("--ful is not one of", function() script("--ful") end)
    check.raises("--reps needs a number", function() script("--reps", "many") end)
    check.raises("--figures needs a folder", function() script("--figures") end)
  end
end)
