function [points, t] = resample(curve, count)
    % RESAMPLE Points at equal arc length.
    %   [POINTS, T] = KNOTWORK.RESAMPLE(CURVE, COUNT) gives COUNT columns and their parameters. An open curve
    %   includes both ends; a closed one does not repeat its start.
    %
    %   Example:
    %     points = knotwork.resample(knotwork.fit([0 1 2 3; 0 1 0 1]), 5)
    knotwork.internal.require_inputs(nargin, 2, 'resample(curve, count)');
    request = knotwork.internal.from_curve(curve);
    request.count = knotwork.internal.as_count('count', count, 0);
    reply = knotwork.internal.ask(request, 'resample');
    points = reply.points;
    t = reply.params;
end
