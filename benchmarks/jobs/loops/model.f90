! Bogdanov's system, as in model.ode. par(1) is p and par(2) is q.
subroutine func(ndim,u,icp,par,ijac,f,dfdu,dfdp)
  implicit none
  integer ndim,icp(*),ijac
  double precision u(ndim),par(*),f(ndim),dfdu(ndim,ndim),dfdp(ndim,*)
  f = [u(2), par(1)+par(2)*u(1)+u(1)**2-u(1)*u(2)]
  if(ijac==0) return
  dfdu(1,:) = [0d0, 1d0]
  dfdu(2,:) = [par(2)+2*u(1)-u(2), -u(1)]
  if(ijac==1) return
  dfdp(:,1) = [0d0, 1d0]
  dfdp(:,2) = [0d0, u(1)]
end subroutine
subroutine stpnt(ndim,u,par,t)
  implicit none
  integer ndim
  double precision u(ndim),par(*),t
  par(1:2) = [0.04d0, -0.5d0]
  u = [0.1d0, 0d0]
end subroutine
subroutine bcnd
end subroutine
subroutine icnd
end subroutine
subroutine fopt
end subroutine
subroutine pvls
end subroutine
