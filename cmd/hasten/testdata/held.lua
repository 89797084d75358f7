-- A study whose unlucky replications wait for as long as there is a file called hold.
-- Given "more", it goes on to a study that depends on the first.
local function run(units)
  return study.run{
    model = likelihood.model{family = dist.exponential}, truth = {rate = 1}, plan = {units = units}, reps = 900, seed = 1,
    methods = {mle = study.mle{}, held = function()
      local u = math.random()
      if u < 0.02 and os.getenv("HOLD") then os.execute("while [ -e hold ]; do sleep 0.02; done") end
      return {rate = u}
    end},
  }
end

local first = run(5)
print(first, arg[2])
if arg[1] == "more" then print(run(math.ceil(100 * first:summary{method = "mle"}.bias))) end
