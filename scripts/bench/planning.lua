-- The best step time of the Weibull study: hasten run planning.lua expected|simulated. It prints the seconds.
-- "expected" is one search by expected information. "simulated" is all of the paper's Table 7: twelve plans,
-- each with 2,000 fitted samples at each of 30 step times.
local began = os.clock()
local model = likelihood.model{
  family = dist.weibull_rate, causes = 2, stress = stress.trv{at = {0.5}}, shared = {"shape", "tamper"}, bounds = {tamper = {0, 1}},
}
local sets = {
  {truth = {rate_1 = 1.25, rate_2 = 2.25, shape = 2, tamper = 0.5}, from = 0.1, to = 0.825, by = 0.025},
  {truth = {rate_1 = 0.5, rate_2 = 0.75, shape = 0.5, tamper = 0.25}, from = 0.05, to = 1.5, by = 0.05},
}
local function type2(n, r) return {units = n, censor = censor.type2{failures = r}} end
if arg[1] == "expected" then
  design.step_time{model = model, truth = sets[1].truth, plan = type2(50, 40), criterion = "svc"}
else
  for _, set in ipairs(sets) do
    for _, plan in ipairs{type2(25, 18), type2(25, 22), type2(35, 28), type2(35, 32), type2(50, 40), type2(50, 45)} do
      design.step_time{
        model = model, truth = set.truth, plan = plan, criterion = "svc", method = "simulated",
        reps = 2000, redraw = "empty", from = set.from, to = set.to, by = set.by, seed = 1,
      }
    end
  end
end
print(os.clock() - began)
