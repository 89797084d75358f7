-- What the Lua cells share. Each runs as: hasten run CELL.lua REPS FILE
-- It writes every estimate to FILE, and prints the seconds of one replication, compiling the model included.
return function(cell)
  cell.reps, cell.seed = tonumber(arg[1]), 1
  local began = os.clock()
  local results = study.run(cell)
  print((os.clock() - began) / cell.reps)
  results:replications():write(arg[2])
end
