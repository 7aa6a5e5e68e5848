function value = averagecurvature(curve)
    % AVERAGECURVATURE The mean size of the curvature along a curve.
    %   VALUE = KNOTWORK.AVERAGECURVATURE(CURVE) is the integral of abs(curvature) over the length, divided by the
    %   length. Corners and cusps add nothing.
    %
    %   Example:
    %     knotwork.averagecurvature(knotwork.fit([0 1 2 3; 0 1 0 1]))
    knotwork.internal.require_inputs(nargin, 1, 'averagecurvature(curve)');
    reply = knotwork.internal.ask(knotwork.internal.from_curve(curve), 'average_curvature');
    value = reply.value;
end
