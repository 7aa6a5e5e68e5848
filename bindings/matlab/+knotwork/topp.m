function pp = topp(curve)
    % TOPP A polynomial curve as a pp struct, exactly.
    %   PP = KNOTWORK.TOPP(CURVE) takes a pp, or a NURBS whose weights are equal. For a rational curve use
    %   knotwork.topoly.
    %
    %   Example:
    %     pp = knotwork.topp(knotwork.tonurbs(spline(1:4, [0 1 2 3; 0 1 0 1; 0 0 1 1])))
    knotwork.internal.require_inputs(nargin, 1, 'topp(curve)');
    pp = knotwork.internal.make_pp(knotwork.internal.ask(knotwork.internal.from_curve(curve), 'to_power'));
end
