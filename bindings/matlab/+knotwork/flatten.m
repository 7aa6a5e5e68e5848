function [points, t] = flatten(curve, tolerance)
    % FLATTEN A polyline that stays within a tolerance of a curve.
    %   [POINTS, T] = KNOTWORK.FLATTEN(CURVE, TOLERANCE) gives its vertices as columns, with both ends and every
    %   corner, and their parameters.
    %
    %   Example:
    %     points = knotwork.flatten(knotwork.fit([0 1 2 3; 0 1 0 1]), 0.05)
    knotwork.internal.require_inputs(nargin, 2, 'flatten(curve, tolerance)');
    request = knotwork.internal.from_curve(curve);
    request.tolerance = knotwork.internal.as_vector('tolerance', tolerance, 1);
    reply = knotwork.internal.ask(request, 'flatten');
    points = reply.points;
    t = reply.params;
end
