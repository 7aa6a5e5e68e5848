function nurbs = arc(center, axis_a, axis_b, start_angle, sweep)
    % ARC An exact arc of a circle or an ellipse.
    %   NURBS = KNOTWORK.ARC(CENTER, AXIS_A, AXIS_B, START_ANGLE, SWEEP) is the arc of
    %   CENTER + AXIS_A * cos(angle) + AXIS_B * sin(angle), from START_ANGLE through SWEEP radians, up to 2 * pi
    %   either way. Its domain is [0, abs(SWEEP)].
    %
    %   Example:
    %     ellipse = knotwork.arc([0 0], [3 0], [0 1], 0, 2 * pi);
    %     knotwork.arclength(ellipse)
    knotwork.internal.require_inputs(nargin, 5, 'arc(center, axis_a, axis_b, start_angle, sweep)');
    request.source = 'from_arc';
    request.center = knotwork.internal.as_vector('center', center);
    request.axis_a = knotwork.internal.as_vector('axis_a', axis_a, numel(center));
    request.axis_b = knotwork.internal.as_vector('axis_b', axis_b, numel(center));
    request.start_angle = knotwork.internal.as_vector('start_angle', start_angle, 1);
    request.sweep = knotwork.internal.as_vector('sweep', sweep, 1);
    nurbs = knotwork.internal.make_nurbs(request);
end
