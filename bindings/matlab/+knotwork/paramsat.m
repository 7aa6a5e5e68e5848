function t = paramsat(curve, lengths)
    % PARAMSAT The parameters at given arc lengths.
    %   T = KNOTWORK.PARAMSAT(CURVE, LENGTHS) is the inverse of knotwork.arclength, in the shape of LENGTHS.
    %
    %   Example:
    %     pp = knotwork.fit([0 1 2 3; 0 1 0 1]);
    %     halfway = ppval(pp, knotwork.paramsat(pp, knotwork.arclength(pp) / 2))
    knotwork.internal.require_inputs(nargin, 2, 'paramsat(curve, lengths)');
    t = knotwork.internal.map_values(knotwork.internal.from_curve(curve), 'params_at', 'lengths', lengths);
end
