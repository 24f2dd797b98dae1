! Rossler's system, as in model.ode. par(1) is c and par(2) is a.
subroutine func(ndim,u,icp,par,ijac,f,dfdu,dfdp)
  implicit none
  integer ndim,icp(*),ijac
  double precision u(ndim),par(*),f(ndim),dfdu(ndim,ndim),dfdp(ndim,*)
  f = [-u(2)-u(3), u(1)+par(2)*u(2), 0.2d0+u(3)*(u(1)-par(1))]
  if(ijac==0) return
  dfdu(1,:) = [0d0, -1d0, -1d0]
  dfdu(2,:) = [1d0, par(2), 0d0]
  dfdu(3,:) = [u(3), 0d0, u(1)-par(1)]
  if(ijac==1) return
  dfdp(:,1) = [0d0, 0d0, -u(3)]
  dfdp(:,2) = [0d0, u(2), 0d0]
end subroutine
subroutine stpnt(ndim,u,par,t)
  implicit none
  integer ndim
  double precision u(ndim),par(*),t,z
  par(1:2) = [3d0, 0.1d0]
  z = (par(1)-sqrt(par(1)**2-0.8d0*par(2)))/(2*par(2))
  u = [par(2)*z, -z, z]
end subroutine
subroutine bcnd
end subroutine
subroutine icnd
end subroutine
subroutine fopt
end subroutine
subroutine pvls
end subroutine
