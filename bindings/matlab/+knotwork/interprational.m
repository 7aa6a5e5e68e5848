function [pp, info] = interprational(numerator, denominator, nodes, interval)
    % INTERPRATIONAL Floater's one polynomial for the curve f(t)/g(t).
    %   [PP, INFO] = KNOTWORK.INTERPRATIONAL(NUMERATOR, DENOMINATOR, NODES, [START END]) has two contacts with f/g
    %   for each of the NODES, which may repeat. f and g are as in knotwork.rational. No point of either curve is
    %   farther than INFO.error_bound from the other.
    %
    %   Example:
    %     [pp, info] = knotwork.interprational([-1 0 1; 0 2 0], [1 0 1], [-0.5 0 0.5], [-0.5 0.5])
    knotwork.internal.require_inputs(nargin, 4, 'interprational(numerator, denominator, nodes, interval)');
    request = knotwork.internal.from_ratio('interpolate_rational', numerator, denominator, interval);
    request.nodes = knotwork.internal.as_vector('nodes', nodes);
    reply = knotwork.internal.ask(request, 'to_power');
    pp = knotwork.internal.make_pp(reply);
    info = struct('error_bound', reply.error_bound);
end
