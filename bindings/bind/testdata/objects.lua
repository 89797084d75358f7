-- luacheck: read globals toy
local check = require "check"
local coin = toy.mint{tails = 3, heads = 1}

check.case("modules", function()
  check.equal(require "toy" == toy, true)
  check.raises("toy has no 'sqare'; did you mean 'square'?", function() return toy.sqare end)
  check.raises("toy.echo is no method: call it with a dot", function() toy:echo(1) end)
  check.raises("toy.mint is no method: call it with a dot", function() toy:mint{heads = 1, tails = 1} end)
  check.raises("toy is a module, not a function", function() toy() end)
  check.contains(toy, "module toy: apply, bare,")
end)

check.case("fields and methods", function()
  check.equal({coin.odds.heads, coin.tails, coin:chance()}, {0.25, 0.75, 0.25})
  check.equal({toy.square():area(), toy.patch():area()}, {9, 5})
  check.equal(toy.nothing(), nil)
end)

check.case("a field is a copy, unless it is cached", function()
  coin.odds.heads = 1
  check.equal(coin.odds.heads, 0.25)
  check.equal(coin.long == coin.long, true)
  check.equal(toy.share(coin).long == coin.long, false)
end)

check.case("equality is that of the Go values", function()
  check.equal({toy.share(coin) == coin, toy.mint{heads = 1, tails = 3} == coin, toy.patch() == toy.patch()}, {true, false, false})
end)

check.case("mistakes", function()
  check.raises("a toy.Coin has no field or method 'tials'; did you mean 'tails'?", function() return coin.tials end)
  check.raises("coin:chance is a method: call it with a colon", function() coin.chance() end)
  check.raises("call it with a colon", function() coin.chance(toy.mint) end)
  check.raises("cannot set 'tails'", function() coin.tails = 1 end)
  check.raises("is not a list", function() return coin[1] end)
  check.raises("a toy.Coin is not a list; it has broken,", function() return #coin end)
  check.raises("a toy.Coin cannot be called", function() coin() end)
  check.raises("coin.broken: 100% bent", function() return coin.broken end)
  check.raises("toy.mint: unknown name 'head' in parameters; did you mean 'heads'?", function() toy.mint{head = 1, tails = 1} end)
  check.raises("'tails' is missing from parameters", function() toy.mint{heads = 1} end)
  check.raises("replication's own stream", function() toy.share(random.stream(1)) end)
end)

check.case("shared metatables are out of reach", function()
  check.equal({getmetatable(coin), getmetatable(toy), getmetatable(toy.estimate())}, {"toy.Coin", "module", "table"})
end)

check.case("objects print and write", function()
  check.equal(tostring(toy.square()), "square of side 3")
  check.equal("a " .. toy.square() .. 0.5, "a square of side 30.5")
  check.equal(tostring(coin), coin:format())
  check.equal(coin:format "csv", "side,p\nheads,0.25")
  check.contains(coin:format{decimals = 3}, "0.250")
  check.equal(toy.bare():format "csv", "a\n1")
  local path = check.scratch "coin.csv"
  coin:write(path)
  local file = assert(io.open(path))
  check.equal(file:read "*a", "side,p\nheads,0.25\n")
  file:close()
  check.raises("coin:write", function() coin:write(check.scratch "absent/coin.csv") end)
end)

check.case("records are plain tables in order", function()
  local estimate, names = toy.estimate(), {}
  for name in pairs(estimate) do names[#names + 1] = name end
  check.equal(names, {"shape", "rate", "alpha"})
  check.equal(estimate.absent, nil)
  estimate.rate, estimate.note = nil, "mine"
  check.equal(tostring(estimate), "shape  1.5\nalpha  2000000\nnote   mine")
  estimate.note = toy.square()
  check.contains(estimate, "note   square of side 3")
  estimate.loop = estimate
  check.contains(estimate, "loop = {...}")
  check.raises("too deeply nested", function() estimate:format "csv" end)
end)

check.case("records and lists as rows and columns", function()
  check.equal(toy.interval():format "csv", "name,lower,upper\nb,1,2\na,3,4")
  check.equal(tostring(toy.interval()), toy.interval():format())
  check.equal(toy.columns():format "csv", "x,y\n1,3\n2,NA")
  check.equal(toy.interval().a:format "csv", "name,value\nlower,3\nupper,4")
  check.equal(toy.columns().x:format "csv", "value\n1\n2")
  check.equal(tostring(toy.columns().x), "{1, 2}")
  check.contains(random.uniform(500), "... (500 in all)}")
end)
