-- Three studies, each depending on the one before. With DIE = "POSITION SIGNAL" in the
-- environment, the process signals itself when it computes a replication at that position.
local function pass(position)
  local at, signal = (os.getenv("DIE") or ""):match("(%d+) (%u+)")
  if tonumber(at) == position then
    os.execute("kill -s " .. signal .. " $PPID")
    while true do end -- until the signal takes effect
  end
end

local model = likelihood.model{family = dist.weibull, causes = 2, shared = {"shape"}}
local function run(first, units)
  local positions = {}
  for i = 1, 10 do positions[i] = first + i end
  return study.run{
    model = model, truth = {shape = 2, scale = 1}, plan = {units = units}, grid = {position = positions}, reps = 12,
    methods = {mle = study.mle{}, own = function(data, cell)
      local u = math.random()
      if u < 0.3 then pass(cell.position) end
      assert(u < 0.9, "unlucky")
      return {shape = data:column("time")[1] + u}
    end},
  }
end

local pilot = run(0, 6)
print(pilot:table{}:format("csv"))
local failed = pilot.failed
-- The values are large, so that the journal is written in the middle of the study.
local values = study.map{reps = 20, run = function(i)
  pass(10 + i)
  return {failed + math.random(), ("x"):rep(70000)}
end}
print(run(30, math.floor(values[20][1])):table{}:format("csv"))
