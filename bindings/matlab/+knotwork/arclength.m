function lengths = arclength(curve, t)
    % ARCLENGTH The length of a curve.
    %   L = KNOTWORK.ARCLENGTH(CURVE) is the whole length of a pp or NURBS struct, to 1e-11 of itself.
    %   S = KNOTWORK.ARCLENGTH(CURVE, T) is the length from the start to each parameter, in the shape of T.
    %
    %   Example:
    %     L = knotwork.arclength(knotwork.fit([0 1 2 1; 0 -1 0 1], 'Closed', true))
    knotwork.internal.require_inputs(nargin, 1, 'arclength(curve)');
    if nargin > 1
        lengths = knotwork.internal.map_values(knotwork.internal.from_curve(curve), 'lengths_at', 't', t);
    else
        reply = knotwork.internal.ask(knotwork.internal.from_curve(curve), 'length');
        lengths = reply.value;
    end
end
