-- Lua functions in studies.
local check = require "check"

local model = likelihood.model{family = dist.exponential}
local function run(options)
  options.model, options.truth, options.plan = model, {rate = 2}, {units = 10, censor = censor.none()}
  options.reps, options.seed = options.reps or 300, 1
  return study.run(options)
end

check.case("a method in Lua equals the built-in one", function()
  local results = run{methods = {mle = study.mle{interval = "wald"}, mine = function(data)
    local rate = 1 / stats.mean(data:column("time"))
    local half = 1.959963985 * rate / math.sqrt(data.failures)
    return {rate = {estimate = rate, lower = rate - half, upper = rate + half}, listed = {rate, 0, math.huge}, bare = rate}
  end}}
  local mle = results:summary{method = "mle"}
  check.near(results:summary{method = "mine", parameter = "rate"}, {mse = mle.mse, length = mle.length, coverage = mle.coverage}, 1e-3)
  check.equal(results:summary{method = "mine", parameter = "listed"}.length, math.huge)
  check.near(results:summary{method = "mine", parameter = "bare"}.mean, mle.mean, 1e-6)
end)

check.case("a method may return a fit", function()
  local results = run{methods = {mle = study.mle{}, mine = function(data) return model:fit(data) end}}
  check.near(results:summary{method = "mine"}, results:summary{method = "mle"}, 1e-3)
  check.raises("call it", function() run{methods = {mle = study.mle}} end)
end)

check.case("a method may return derived quantities as they are", function()
  local function life(p) return 1 / p.rate end
  local function posterior(data) return sampler.posterior(model, data, {priors = "reciprocal", iterations = 600, burn = 100, seed = 1}) end
  local replay
  check.warnings(function()
    replay = run{reps = 1, methods = {
      one = function(data) return {b10 = model:fit(data):quantile(0.1), life = posterior(data):derive(life)} end,
      named = function(data) return model:fit(data):derive{life = life} end,
      many = function(data) return {b = model:fit(data):quantile{0.1, 0.5}} end,
    }}:replay{rep = 1}
  end)
  local function plain(d) return {estimate = d.estimate, lower = d.lower, upper = d.upper} end
  check.equal(replay.estimates.one, {b10 = plain(model:fit(replay.data):quantile(0.1)), life = plain(posterior(replay.data):derive(life))})
  check.equal(replay.estimates.named.life, plain(model:fit(replay.data):derive(life)))
  check.contains(replay.errors.many, "b has 2 values")
end)

check.case("truth may name what only a Lua method estimates", function()
  local function with(truth, methods) return study.run{model = model, truth = truth, plan = {units = 5}, methods = methods, reps = 3} end
  local methods = {m = function() return {life = 4} end}
  check.equal(with({rate = 1, life = 1}, methods):summary{}.bias, 3)
  check.warns("truth has 'lief'", function() with({rate = 1, lief = 1}, methods) end)
  check.raises("'life', which is no parameter", function() with{rate = 1, life = 1} end)
end)

check.case("a derived quantity has its own truth and interval", function()
  local results = run{reps = 2000, methods = {mle = study.mle{interval = "wald"}}, derive = {
    life = function(p) return 1 / p.rate end,
    median = function(p, fitted) return fitted:distribution(p):quantile(0.5) end,
  }}
  local life, median = results:summary{parameter = "life"}, results:summary{parameter = "median"}
  check.equal(life.truth, 0.5)
  check.within(life.bias, 0, 4 * life.bias_mcse) -- the sample mean
  check.within(life.mse, 0.25 / 10, 4 * life.mse_mcse)
  check.near(life.length, 2 * 1.959964 * life.mean / math.sqrt(10), 1e-3)
  check.near(median.mean, math.log(2) * life.mean, 1e-9)
  check.raises("derived quantity life", function() run{derive = {life = function(p) return 1 / p.scale end}} end)
  check.raises("name of a parameter", function() run{derive = {rate = function(p) return p.rate end}} end)
end)

check.case("a traced quantity equals the interpreted one, under every method", function()
  local results = study.run{
    model = likelihood.model{family = dist.weibull, fixed = {shape = 2}}, truth = {scale = 3}, plan = {units = 15}, reps = 10, seed = 1,
    methods = {mle = study.mle{}, boot = study.bootstrap{replicates = 50},
      bayes = study.bayes{priors = "reciprocal", iterations = 300, burn = 100}},
    derive = {
      traced = function(p) return math.exp(-(2 / p.scale) ^ p.shape) end,
      interpreted = function(p) return math.exp(-(2 / tonumber(("%.17g"):format(p.scale))) ^ 2) end,
    },
  }
  for _, method in ipairs{"mle", "boot", "bayes"} do
    check.near(results:summary{method = method, parameter = "traced"}, results:summary{method = method, parameter = "interpreted"}, 1e-6)
  end
  check.equal(results:summary{method = "mle", parameter = "traced"}.upper < 1, true)
end)

check.case("a generator and a rule for redrawing", function()
  local results = study.run{grid = {top = {1, 3}}, reps = 1000, seed = 1, truth = {middle = 0.5},
    generate = function(cell) return lifedata.new{time = {cell.top * math.random()}} end,
    redraw = function(data) return data:column("time")[1] > 1 end,
    methods = {first = function(data) return {middle = data:column("time")[1]} end},
  }
  local wide = results:summary{top = 3}
  check.equal(results:summary{top = 1}.redraws, 0)
  check.within(wide.redraws, 2000, 320)
  check.within(wide.mse, 1 / 12, 4 * wide.mse_mcse)
end)

check.case("writes to outside state are undone after every call", function()
  local count, seen = 0, {}
  local function counting(_, cell)
    count, seen[#seen + 1], cell.visits = count + 1, true, (cell.visits or 0) + 1
    return {calls = count + #seen + cell.visits}
  end
  local summary = run{methods = {counting = counting}}:summary{}
  check.equal({summary.mean, summary.sd, count, #seen}, {3, 0, 0, 0})
end)

check.case("a method's random numbers are its own", function()
  local function noise() return {x = math.random()} end
  local alone = run{methods = {b = noise}}:summary{}
  local both = run{methods = {a = noise, b = noise}}
  check.equal(both:summary{method = "b"}, alone)
  check.equal(both:summary{method = "a"}.mean == alone.mean, false)
end)

check.case("an error fails one replication of one method, and is replayed", function()
  local results
  check.warnings(function()
    results = run{methods = {mle = study.mle{}, picky = function(data)
      local t = data:column("time")[1]
      if t > 0.1 then error("first failure at " .. t) end
      return {rate = 0.1 / t}
    end}}
  end)
  local groups = results:failures():rows()
  check.equal({#groups, groups[1].count, results:summary{method = "mle"}.failed}, {1, results:summary{method = "picky"}.failed, 0})
  check.contains(groups[1].message, "closures.lua:")
  local replay = assert(loadstring("local results = ... return " .. tostring(results):match("results:replay%b{}")))(results)
  check.contains(replay.errors.picky, "first failure at " .. replay.data:column("time")[1])
end)

check.case("a result of the wrong form is explained", function()
  for text, value in pairs{
    ["a fit or a table"] = 1, ["must name its estimates"] = {1}, ["a number as its estimate"] = {rate = {estimat = 1}},
    ["only one of lower and upper"] = {rate = {estimate = 1, lower = 0}}, ["above its upper"] = {rate = {1, 2, 0}},
    ["not a finite number"] = {rate = 0 / 0},
  } do
    check.warnings(function() check.contains(run{reps = 2, methods = {m = function() return value end}}, text) end)
  end
end)

check.case("map returns what each call returns", function()
  local list = study.map{reps = 600, seed = 1, run = function(i) return {i, "x", nested = {yes = true, no = false}, u = math.random()} end}
  check.equal(#list, 600)
  check.equal(list[599], {599, "x", nested = {yes = true, no = false}, u = list[599].u})
  check.equal(study.map{reps = 600, seed = 1, replay = 599, run = function() return math.random() end}, list[599].u)
  local fits = study.map{reps = 3, seed = 1, run = function(i) return model:fit(lifedata.new{time = {i, i}}) end}
  check.near(fits[3].estimate.rate, 1 / 3, 1e-9)
end)

check.case("map marks failed calls", function()
  local function odd(i) return assert(i % 2 == 1, "even " .. i) end
  local list
  local text = check.warnings(function() list = study.map{reps = 5, seed = 9, run = odd} end)
  check.equal(list, {true, false, true, false, true})
  check.contains(text, "2 failures, the first in replication 2")
  check.contains(text, "seed = 9, replay = 2")
  check.raises("even 2", function() study.map{reps = 5, seed = 9, replay = 2, run = odd} end)
end)

check.case("printing comes out in order, also from a call that fails", function()
  local numbers = {}
  for i = 1, 700 do numbers[i] = i .. "\n" end
  check.equal(check.output(function() study.map{reps = 700, run = function(i) print(i) end} end), table.concat(numbers))
  local results
  local function loud(data) print(data.failures) error("no") end
  check.warnings(function()
    check.equal(check.output(function() results = run{reps = 2, methods = {loud = loud}} end), "10\n10\n")
  end)
  check.equal(check.output(function() results:replay{rep = 2} end), "10\n")
end)

check.case("a study runs inside a map", function()
  local function bias(i) return study.run{model = model, truth = {rate = 1}, plan = {units = 5}, reps = 20, seed = i}:summary{}.bias end
  check.equal(study.map{reps = 3, run = bias}, {bias(1), bias(2), bias(3)})
end)
