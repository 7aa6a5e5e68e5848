function [points, weights] = tobezier(curve)
    % TOBEZIER Each piece of a curve as a Bezier curve.
    %   [POINTS, WEIGHTS] = KNOTWORK.TOBEZIER(CURVE) gives the control points of piece i as the columns of
    %   POINTS(:, :, i), not multiplied by their WEIGHTS(:, i). The weights of a polynomial curve are 1.
    %
    %   Example:
    %     points = knotwork.tobezier(knotwork.fit([0 1 2 3; 0 1 0 1]))
    knotwork.internal.require_inputs(nargin, 1, 'tobezier(curve)');
    reply = knotwork.internal.ask(knotwork.internal.from_curve(curve), 'to_bezier');
    points = reshape(reply.control_points, reply.dim, [], reply.pieces);
    weights = reshape(reply.weights, [], reply.pieces);
end
