function points = evaluate(curve, t, varargin)
    % EVALUATE Points or derivatives of a curve.
    %   POINTS = KNOTWORK.EVALUATE(CURVE, T) gives a column for each element of T. CURVE is a pp or NURBS struct.
    %   Outside its domain a closed curve wraps round, and an open one is the error knotwork:domain.
    %
    %   Options, as names and values:
    %     'Derivative'   the order of the derivative; by default 0
    %     'Extrapolate'  true continues the end pieces of an open curve, as ppval does
    %
    %   Example:
    %     pp = knotwork.fit([0 1 2 3; 0 1 0 1]);
    %     velocities = knotwork.evaluate(pp, [0 0.5 1], 'Derivative', 1)
    knotwork.internal.require_inputs(nargin, 2, 'evaluate(curve, t, ...)');
    options = knotwork.internal.as_options(varargin, {'Derivative', 'count'; 'Extrapolate', 'flag'});
    request = knotwork.internal.from_curve(curve);
    request.at = knotwork.internal.as_numbers('t', t);
    request.order = options.Derivative;
    request.extrapolate = options.Extrapolate;
    reply = knotwork.internal.ask(request, 'eval');
    points = reply.points;
end
