local check = require "check"

-- x and y are standard normal with correlation 0.6.
local function draw_x(p) return {x = random.normal{mean = 0.6 * p.y, sd = 0.8}} end

check.case("conditional and Metropolis steps mix", function()
  local post = sampler.gibbs{start = {x = 3, y = -3, rate = 1}, bounds = {rate = {0, math.huge}}, iterations = 6000, seed = 1, steps = {
    draw_x,
    {update = {"y", "rate"}, logdensity = function(p) return -((p.y - 0.6 * p.x) / 0.8) ^ 2 / 2 + 2 * math.log(p.rate) - 1000 * p.rate end},
  }}
  check.near(post.sd, {x = 1, y = 1, rate = math.sqrt(3) / 1000}, 0.05)
  check.near(post.mean.rate, 0.003, 0.04)
  check.within(stats.cor(post.draws.x, post.draws.y), 0.6, 0.04)
end)

check.case("each chain has its own latent variables, which a Metropolis step sees", function()
  -- Lives 1 and 2, and one beyond 3 that is filled in: with the prior 1/rate, the rate is gamma(2, 6).
  local lives = {1, 2, 3}
  local options = {start = {{rate = 0.1}, {rate = 5}}, bounds = {rate = {0, math.huge}}, iterations = 12000, seed = 1, steps = {
    function(p) lives[3] = 3 + random.exponential{rate = p.rate} end,
    {update = "rate", logdensity = function(p) return 2 * math.log(p.rate) - p.rate * (lives[1] + lives[2] + lives[3]) end},
  }}
  local post
  check.equal(check.warnings(function() post = sampler.gibbs(options) end), "")
  check.near(post.mean.rate, 2 / 6, 0.05)
  check.equal({#post.chains, lives[3]}, {2, 3})
end)

check.case("a step may assign to p, and the burn-in and thinning count iterations", function()
  check.warns("disagree", function()
    local post = sampler.gibbs{start = {n = 0}, iterations = 70, burn = 10, thin = 5, chains = 1, steps = {function(p) p.n = p.n + 1 end}}
    check.equal(post.draws.n, post:table():column "iteration")
  end)
end)

check.case("mistakes are named", function()
  local function run(steps, bounds)
    return function() sampler.gibbs{start = {x = 1, y = 1}, steps = steps, bounds = bounds, iterations = 50} end
  end
  check.raises("no step updates y", run{draw_x})
  check.raises("step 2, in iteration 1", run{draw_x, function() return 3 end})
  check.raises("'z', which is not in 'start'", run{function() return {z = 1} end})
  check.raises("y must be positive", run({function() return {y = -1} end}, {y = {0, math.huge}}))
  check.raises("not finite", run{{update = {"x", "y"}, logdensity = function() return -math.huge end}})
end)
