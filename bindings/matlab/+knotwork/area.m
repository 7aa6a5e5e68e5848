function [value, centroid] = area(curve)
    % AREA The area inside a plane curve.
    %   [VALUE, CENTROID] = KNOTWORK.AREA(CURVE) takes a curve of two coordinates, or one in the plane z = 0.
    %   Anticlockwise is positive, and an open curve is closed by a straight line. CENTROID is [x; y].
    %
    %   Example:
    %     [value, centroid] = knotwork.area(knotwork.fit([0 1 2 1; 0 -1 0 1], 'Closed', true))
    knotwork.internal.require_inputs(nargin, 1, 'area(curve)');
    request = knotwork.internal.in_plane(knotwork.internal.from_curve(curve));
    request.centroid = double(nargout > 1);
    reply = knotwork.internal.ask(request, 'area');
    value = reply.value;
    if nargout > 1
        centroid = reply.centroid;
    end
end
