-- A Weibull-Arrhenius fit to a million rows: hasten run million.lua FILE
-- It prints the seconds to read and to fit, and the log-likelihood. Run million.R --write FILE first.
local began = os.clock()
local data = lifedata.read(arg[1])
local read = os.clock()
local fit = likelihood.model{family = dist.weibull, stress = stress.arrhenius{column = "celsius", unit = "C"}}:fit(data)
print(("%g %g %.3f"):format(read - began, os.clock() - read, fit.loglik))
