function value = energy(curve)
    % ENERGY The integral of a curve's squared acceleration.
    %   VALUE = KNOTWORK.ENERGY(CURVE) is what 'Knots', 'optimal' in knotwork.fit makes least.
    %
    %   Example:
    %     knotwork.energy(knotwork.fit([0 1 2 3; 0 1 0 1]))
    knotwork.internal.require_inputs(nargin, 1, 'energy(curve)');
    reply = knotwork.internal.ask(knotwork.internal.from_curve(curve), 'energy');
    value = reply.value;
end
