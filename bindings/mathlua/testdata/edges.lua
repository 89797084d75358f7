local check = require "check"

check.case("the ends of a domain, and beyond", function()
  check.equal({math.pgamma(-1, 2), math.pgamma(math.huge, 2), math.pbeta(2, 1, 2), math.pnorm(-math.huge)}, {0, 1, 1, 0})
  for _, x in ipairs{math.pgamma(1, -1), math.beta(-0.5, 2), math.qnorm(2)} do check.equal(x ~= x, true) end
  check.equal({math.ifpositive(1e-300, 1, 2), math.ifpositive(0, 1, 2)}, {1, 2})
  check.raises("must be a number", function() math.lgamma("x") end)
end)
