-- luacheck: read globals toy
local check = require "check"
local coin = toy.mint{heads = 1, tails = 1}
local function on(x) return (check.output(function() help(x) end):gsub("%s+", " ")) end

check.case("a thing and its name give the same help", function()
  check.equal(on(toy), on "toy")
  check.equal(on(toy.echo), on "toy.echo")
  check.equal(on(toy.echo), on "echo")
  check.equal(on(coin), on "toy.Coin")
  check.equal(on(coin.chance), on "coin:chance")
  check.equal(on(coin.chance), on "toy.Coin.chance")
end)

check.case("what help says", function()
  check.contains(on(), "toy Toys for tests.")
  check.contains(on(toy.echo), "toy.echo(x, [label], {level, method, reps, quiet, shared, plan}) -> table")
  check.contains(on(toy.echo), [[method A method. ["wald" or "profile"; default "wald"] ]])
  check.contains(on(toy.echo), "plan.units Units.")
  check.contains(on(toy.echo), "Example toy.echo(1)")
  check.contains(on(toy.mint), "The royal mint.")
  check.contains(on(toy.mint), "parameters The odds.")
  check.contains(on(coin), "coin:write")
  check.contains(on(toy.patch()), "shape:area")
  check.contains(on "geometry", "shape:area")
  check.contains(on "coin.odds", "Fresh.")
  check.contains(on "write", "coin:write")
  check.contains(on(help), "help([x])")
end)

check.case("things that are not Hasten's", function()
  check.contains(on(on), "help.lua:4")
  check.contains(on(string.rep), "Lua 5.1")
  check.contains(on{a = 1, b = 2}, "a and b")
  check.contains(on(3), "3")
  check.raises("nothing is called 'toy.ehco'; did you mean 'toy.echo'?", function() help "toy.ehco" end)
end)
