function nurbs = rational(numerator, denominator, interval)
    % RATIONAL The curve f(t)/g(t) as a NURBS.
    %   NURBS = KNOTWORK.RATIONAL(NUMERATOR, DENOMINATOR, [START END]) takes coefficients in falling powers, as
    %   polyval does. NUMERATOR has a row for each coordinate. g must have no root in the interval.
    %
    %   Example:
    %     half_circle = knotwork.rational([-1 0 1; 0 2 0], [1 0 1], [-1 1]);
    %     knotwork.arclength(half_circle)
    knotwork.internal.require_inputs(nargin, 3, 'rational(numerator, denominator, interval)');
    nurbs = knotwork.internal.make_nurbs(knotwork.internal.from_ratio('from_rational', numerator, denominator, ...
                                                                      interval));
end
