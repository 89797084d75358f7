-- The mice posterior: hasten run mice.lua DIR. It writes the data and the draws into DIR, and prints the seconds
-- that sampler.posterior takes: compiling the model, tuning, drawing, and its own summaries and diagnostics.
local mice = lifedata.example("mice"):censor(censor.type2{failures = 65})
local model = likelihood.model{family = dist.weibull_rate, causes = 2, stress = stress.trv{at = {0.5}}, shared = {"shape", "tamper"}}
local priors = {rate = dist.gamma{shape = 1, rate = 1}, shape = dist.gamma{shape = 2, rate = 1}, tamper = dist.uniform{min = 0, max = 1}}
local began = os.clock()
local post = sampler.posterior(model, mice, {priors = priors, chains = 4, iterations = 25000, burn = 2000, seed = 1})
print(os.clock() - began)
post:table():write(arg[1] .. "/draws.csv")
mice:write(arg[1] .. "/mice.csv")
