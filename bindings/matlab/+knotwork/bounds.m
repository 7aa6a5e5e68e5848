function [low, high] = bounds(curve)
    % BOUNDS The tight box around a curve.
    %   [LOW, HIGH] = KNOTWORK.BOUNDS(CURVE) gives the least and the greatest value of each coordinate, as columns.
    %
    %   Example:
    %     [low, high] = knotwork.bounds(knotwork.fit([0 1 2 3; 0 1 0 1]))
    knotwork.internal.require_inputs(nargin, 1, 'bounds(curve)');
    reply = knotwork.internal.ask(knotwork.internal.from_curve(curve), 'bounds');
    low = reply.min;
    high = reply.max;
end
