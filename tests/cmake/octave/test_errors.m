function test_errors()
    pkg('load', 'nurbs');
    P = [0 3 4 7 6.5; 0 -0.5 1 1.5 4];
    pp = knotwork.fit(P);
    circle = nrbcirc();
    bad = P;
    bad(1, 3) = NaN;
    optimal = @(varargin) knotwork.fit(P, 'Knots', 'optimal', varargin{:});
    cases = {'argument', 'transposed', @() knotwork.fit(P.')
             'argument', 'transposed', @() knotwork.fit(P.', 'Dim', 2)
             'argument', 'transposed', @() knotwork.closest(pp, P.')
             'argument', 'complex', @() knotwork.fit(P * 1i)
             'argument', 'sparse', @() knotwork.fit(sparse(P))
             'argument', 'empty', @() knotwork.fit([])
             'argument', 'empty', @() knotwork.evaluate(pp, [])
             'argument', 'numeric', @() knotwork.fit('text')
             'argument', 'matrix', @() knotwork.fit(ones(2, 4, 2))
             'argument', 'too few inputs', @() knotwork.flatten(pp)
             'argument', '''Close%d''; it must be one of ''Closed''', @() knotwork.fit(P, 'Close%d', true)
             'argument', 'has no value', @() knotwork.fit(P, 'Closed')
             'argument', 'true or false', @() knotwork.fit(P, 'Closed', 'yes')
             'argument', 'Knots has 3 elements; it must have 5', @() knotwork.fit(P, 'Knots', 1:3)
             'argument', 'applies only', @() knotwork.fit(P, 'Method', 'secant')
             'argument', 'no other rule', @() knotwork.fit(P, 'Knots', 'uniform', 'Exponent', 0.5)
             'argument', 'Corners(2) is 0', @() knotwork.fit(P, 'Corners', [2 0])
             'argument', 'it must be 2-by-1', @() knotwork.fit(P, 'Tangents', {2, [1 2 3]})
             'argument', 'Tangents{2}(:, 2) is a tangent of length 0 at points(:, 4)', ...
             @() knotwork.fit(P, 'Corners', 2, 'Tangents', {[3 4], [1 0; 1 0]})
             'argument', 'whole number', @() knotwork.resample(pp, 2.5)
             'argument', 'pp struct', @() knotwork.arclength(P)
             'argument', 'rows', @() knotwork.arclength(setfield(pp, 'breaks', 1:3))
             'argument', 'surface', @() knotwork.arclength(nrbextrude(circle, [0 0 1]))
             'argument', 'function handle', @() optimal('Progress', 1)
             'argument', 'the result of Progress', @() optimal('Progress', @(i, e) 'no')
             'data', 'points(1, 3) is NaN', @() knotwork.fit(bad)
             'data', 'Knots(3) = 2.0 is not above Knots(2)', @() knotwork.fit(P, 'Knots', [1 2 2 3 4])
             'data', 'Velocities{2}(2, 1) is NaN', @() knotwork.fit(P, 'Velocities', {1, [0 NaN]})
             'data', 'power 1 in coordinate 2 of piece 1', @() knotwork.energy(mkpp([0 1], [1 0; NaN 0], 2))
             'data', 'numerator(2, 1)', @() knotwork.rational([1 0 0; Inf 0 0], 1, [0 1])
             'data', 'denominator(1)', @() knotwork.rational([1 0], [NaN 0 1], [0 1])
             'data', 'coefs(end, 2) is 0', @() knotwork.arclength(nrbmak([0 0; 0 0; 0 0; 1 0], [0 0 1 1]))
             'data', 'cannot be closed', @() knotwork.arclength(setfield(pp, 'closed', true))
             'domain', 't(2) = 99', @() knotwork.evaluate(pp, [0 99])
             'domain', 't(1) = 1.5', @() knotwork.evaluate(setfield(circle, 'closed', false), 1.5)
             'unsupported', 'knotwork.topoly', @() knotwork.topp(circle)
             'unsupported', 'plane', @() knotwork.area(knotwork.fit([P; P(1, :)]))
             'tolerance', 'smallest', @() knotwork.topoly(circle, 1e-300)
             'limit', 'MaxPieces', @() knotwork.topoly(circle, 1e-9, 'MaxPieces', 2)
             'limit', 'limit', @() knotwork.resample(pp, 1e30)
             'cancelled', 'cancel', @() optimal('Progress', @(i, e) i == 2)
             'cancelled', 'cancel', @() knotwork.topoly(circle, 1e-6, 'Progress', @(n, done) true)
             'internal', 'request', @() knotwork.internal.gateway(1)};
    for i = 1:size(cases, 1)
        expect_error(['knotwork:' cases{i, 1}], cases{i, 2}, cases{i, 3});
    end

    % An error in a progress function comes out as it was, and that function may use the package itself.
    expect_error('mine:stop', '100%', @() optimal('Progress', @(i, e) raise_mine()));
    expect_error('mine:stop', '100%', @() knotwork.topoly(circle, 1e-6, 'Progress', @(n, done) raise_mine()));
    nested = @(step, value) knotwork.arclength(pp) < 0;
    assert(optimal('Progress', nested), optimal());
    assert(knotwork.topoly(circle, 1e-6, 'Progress', nested), knotwork.topoly(circle, 1e-6));

    warning('error', 'knotwork:notConverged');
    expect_error('knotwork:notConverged', 'MaxIterations', @() optimal('MaxIterations', 1));
end

function stop = raise_mine()
    stop = false;
    error('mine:stop', '%s', 'at 100%');
end
