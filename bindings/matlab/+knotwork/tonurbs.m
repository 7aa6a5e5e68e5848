function nurbs = tonurbs(curve)
    % TONURBS A curve as a struct of the NURBS toolbox, exactly.
    %   NURBS = KNOTWORK.TONURBS(CURVE) is a clamped B-spline with the same parameters, as nrbmak would give it:
    %   coefs has the rows x, y and z, multiplied by the weights, and the weights. A curve of more than three
    %   coordinates has more rows, which this package reads and the toolbox does not.
    %
    %   Example:
    %     nurbs = knotwork.tonurbs(knotwork.fit([0 1 2 3; 0 1 0 1]))
    knotwork.internal.require_inputs(nargin, 1, 'tonurbs(curve)');
    nurbs = knotwork.internal.make_nurbs(knotwork.internal.from_curve(curve));
end
